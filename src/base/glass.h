/* glass.h - what a panel is showing, as dots and as text. */
#pragma once

#include "base/canvas.h"
#include "base/text.h"

struct glass_cell {
	struct bitmap dots;  /* without the cursor */
	uint32_t code_point; /* what the dots read as; never a control character */
};

struct glass {
	int cols, rows;
	bool backlight;
	bool display_on; /* if not, no dot shows, whatever the cells hold */
	struct cursor cursor;
	struct glass_cell cells[CANVAS_MAX_CELLS]; /* row after row, cols to a row */
};

#define GLASS_ROW_SIZE (CANVAS_MAX_COLS * UTF8_MAX + 1)

/* Writes what a row, counted from 0, reads as, in UTF-8. Returns `text`. */
char *glass_row_text(const struct glass *glass, int row, char text[GLASS_ROW_SIZE]);
