/* server.c - what a client knows of its server, and how to word a command to it. */
#include "clients/lib/server.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/canvas.h"
#include "base/number.h"

#define LATIN1_END 0x100

/* Common characters that Latin-1 lacks and that Unicode does not decompose. */
static const struct {
	uint32_t first, last;
	char look_alike;
} look_alikes[] = {
	{ u'Đ', u'Đ', 'D' }, { u'đ', u'đ', 'd' }, { u'ı', u'ı', 'i' },	{ u'Ł', u'Ł', 'L' },
	{ u'ł', u'ł', 'l' }, { u'‐', u'―', '-' }, { u'‘', u'‛', '\'' }, { u'“', u'‟', '"' },
	{ u'•', u'•', '*' }, { u'€', u'€', 'E' }, { u'←', u'←', '<' },	{ u'↑', u'↑', '^' },
	{ u'→', u'→', '>' }, { u'↓', u'↓', 'v' }, { u'−', u'−', '-' },	{ u'█', u'█', '#' },
};

void server_send(struct server *server, const char *format, ...)
{
	char command[COMMAND_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof(command), format, arguments);
	va_end(arguments);
	server->send(server, command);
}

static uint32_t nearest_latin1(uint32_t code_point)
{
	int32_t parts[4];
	utf8proc_ssize_t count;

	if (code_point < LATIN1_END)
		return code_point;
	for (size_t i = 0; i < ARRAY_SIZE(look_alikes); i++)
		if (code_point >= look_alikes[i].first && code_point <= look_alikes[i].last)
			return (uint32_t)look_alikes[i].look_alike;

	count = utf8proc_decompose_char((int32_t)code_point, parts, ARRAY_SIZE(parts),
					UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
	if (count < 1 || count > (utf8proc_ssize_t)ARRAY_SIZE(parts) || parts[0] >= LATIN1_END)
		return '?';
	return (uint32_t)parts[0];
}

const char *server_quote_cells(const struct server *server, const uint32_t *cells, int count,
			       struct quoted *quoted)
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

const char *server_quote(const struct server *server, const char *string, struct quoted *quoted)
{
	struct cells cells = { 0 };

	cells_append_string(&cells, string);
	return server_quote_cells(server, cells.at, cells.count, quoted);
}

const char *after_word(const char *line, const char *word)
{
	size_t length = strlen(word);

	return strncmp(line, word, length) == 0 && line[length] == ' ' ? line + length + 1 : NULL;
}

static int size_after(const char *greeting, const char *label, int fallback)
{
	const char *found = strstr(greeting, label);
	int size = found ? number_loose(found + strlen(label)) : 0;

	return size > 0 ? MIN(size, SERVER_SIZE_MAX) : fallback;
}

bool server_read_greeting(struct server *server, const char *line)
{
	if (!after_word(line, "connect"))
		return false;
	server->cols = size_after(line, " wid ", 0);
	server->rows = size_after(line, " hgt ", 0);
	server->cell_width = size_after(line, " cellwid ", CELL_WIDTH);
	server->cell_height = size_after(line, " cellhgt ", CELL_HEIGHT);
	return server->cols && server->rows;
}
