/* server.c - what a client knows of its server, and how to format a command for it. */
#include "clients/lib/server.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/display/canvas.h"
#include "base/text/number.h"
#include "base/text/translit.h"

#define LATIN1_END 0x100

void lcd_server_send(struct lcd_server *server, const char *format, ...)
{
	char command[LCD_COMMAND_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof(command), format, arguments);
	va_end(arguments);
	server->send(server, command);
}

static uint32_t nearest_latin1(uint32_t code_point)
{
	while (code_point >= LATIN1_END) {
		uint32_t shape = translit_shape(code_point);
		uint32_t simpler = shape < LATIN1_END ? shape : translit_simplify(code_point);

		code_point = simpler ? simpler : translit_approximate(shape);
	}
	return code_point ? code_point : '?';
}

const char *lcd_server_quote_cells(const struct lcd_server *server, const uint32_t *cells,
				   int count, struct lcd_quoted *quoted)
{
	char *to = quoted->text;

	*to++ = '"';
	for (int i = 0; i < count; i++) {
		uint32_t code_point = server->is_glyphd ? cells[i] : nearest_latin1(cells[i]);

		if (code_point == '"' || code_point == '\\')
			*to++ = '\\';
		if (server->is_glyphd)
			to += text_encode(code_point, to);
		else
			*to++ = (char)code_point;
	}
	*to++ = '"';
	*to = '\0';
	return quoted->text;
}

const char *lcd_server_quote(const struct lcd_server *server, const char *string,
			     struct lcd_quoted *quoted)
{
	struct lcd_cells cells = { 0 };

	lcd_cells_append_string(&cells, string);
	return lcd_server_quote_cells(server, cells.at, cells.count, quoted);
}

const char *lcd_after_word(const char *line, const char *word)
{
	size_t length = strlen(word);

	return strncmp(line, word, length) == 0 && line[length] == ' ' ? line + length + 1 : NULL;
}

static int size_after(const char *greeting, const char *label, int fallback)
{
	const char *found = strstr(greeting, label);
	int size = found ? number_loose(found + strlen(label)) : 0;

	return size > 0 ? MIN(size, LCD_SERVER_SIZE_MAX) : fallback;
}

bool lcd_server_read_greeting(struct lcd_server *server, const char *line)
{
	if (!lcd_after_word(line, "connect"))
		return false;
	server->cols = size_after(line, " wid ", 0);
	server->rows = size_after(line, " hgt ", 0);
	server->cell_width = size_after(line, " cellwid ", CELL_WIDTH);
	server->cell_height = size_after(line, " cellhgt ", CELL_HEIGHT);
	return server->cols && server->rows;
}

void lcd_server_read_version(struct lcd_server *server, const char *line)
{
	const char *version = lcd_after_word(line, "glyphd");

	server->is_glyphd = version != NULL;
	server->since_0_2 = version && strverscmp(version, "0.2") >= 0;
	server->since_0_3 = version && strverscmp(version, "0.3") >= 0;
}
