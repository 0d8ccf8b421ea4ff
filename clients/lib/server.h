/* server.h - what a client knows of its server, and how to format a command for it. */
#pragma once

#include <stdbool.h>

#include "base/display/lcd_cells.h"
#include "base/macros.h"
#include "base/text/text.h"

/* No display is wider or higher, in cells or in the dots of a cell. */
#define LCD_SERVER_SIZE_MAX 256

struct lcd_server {
	int cols, rows;
	int cell_width, cell_height; /* in dots */
	/* It takes UTF-8 and glyphd's extensions. Any other server gets Latin-1. */
	bool is_glyphd;
	/* It is glyphd 0.2 or later: it has -rotate, -hold, -color, -brightness, kept_clear. */
	bool since_0_2;
	/* It is glyphd 0.3 or later: it has pages, and kept_state. */
	bool since_0_3;
	/* Counts up, so that no two screens of a connection ever share an id. */
	unsigned screens_added;
	/* Takes one command, without a line end. */
	void (*send)(struct lcd_server *server, const char *command);
};

/* Text as one argument of a command. */
struct lcd_quoted {
	char text[LCD_CELLS_MAX * UTF8_MAX + sizeof("\"\"")];
};

/* Room for one quoted text and the words around it. */
#define LCD_COMMAND_SIZE (sizeof(struct lcd_quoted) + 128)

/* Sends a command. Whatever a user or a source supplied must have been quoted. */
void lcd_server_send(struct lcd_server *server, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Quotes up to LCD_CELLS_MAX cells in the server's encoding, so that no character
 * has a meaning to the protocol. Returns quoted->text.
 */
const char *lcd_server_quote_cells(const struct lcd_server *server, const uint32_t *cells,
				   int count, struct lcd_quoted *quoted);

/* The same for a string. */
const char *lcd_server_quote(const struct lcd_server *server, const char *string,
			     struct lcd_quoted *quoted);

/* Takes the sizes from the answer to `hello`. Returns false if the line is no greeting. */
bool lcd_server_read_greeting(struct lcd_server *server, const char *line);

/* Takes what the server can do from its answer to `version`, which may be a refusal. */
void lcd_server_read_version(struct lcd_server *server, const char *line);

/* What follows `word` and a space if the line begins so, else NULL. */
const char *lcd_after_word(const char *line, const char *word);
