/* canvas.c - a wanted picture. */
#include "base/display/canvas.h"

#include <assert.h>
#include <string.h>

static_assert(sizeof(struct canvas_cell) == 12,
	      "cells are compared as memory, so must have no padding");

bool bitmap_equal(const struct canvas_bitmap *a, const struct canvas_bitmap *b)
{
	return memcmp(a->rows, b->rows, sizeof(a->rows)) == 0;
}

void canvas_init(struct canvas *canvas, int cols, int rows)
{
	*canvas = (struct canvas){
		.cols = cols, .rows = rows, .backlight = true, .brightness = BRIGHTNESS_FULL
	};
	for (int i = 0; i < cols * rows; i++)
		canvas->cells[i] = cell_character(' ');
}

void canvas_put(struct canvas *canvas, int col, int row, struct canvas_cell cell)
{
	if (col >= 0 && col < canvas->cols && row >= 0 && row < canvas->rows)
		canvas->cells[row * canvas->cols + col] = cell;
}

void canvas_crop(struct canvas *to, int cols, int rows, const struct canvas *from)
{
	canvas_init(to, cols, rows);
	to->backlight = from->backlight;
	to->asleep = from->asleep;
	to->brightness = from->brightness;
	to->color = from->color;
	to->outputs = from->outputs;
	to->cursor_lit = from->cursor_lit;
	if (from->cursor.col < cols && from->cursor.row < rows)
		to->cursor = from->cursor;
	for (int row = 0; row < from->rows; row++)
		for (int col = 0; col < from->cols; col++)
			canvas_put(to, col, row, from->cells[row * from->cols + col]);
}

bool canvas_equal(const struct canvas *a, const struct canvas *b)
{
	return a->cols == b->cols && a->rows == b->rows && a->backlight == b->backlight &&
	       a->asleep == b->asleep && a->brightness == b->brightness && a->color == b->color &&
	       a->outputs == b->outputs && a->cursor_lit == b->cursor_lit &&
	       a->cursor.style == b->cursor.style && a->cursor.col == b->cursor.col &&
	       a->cursor.row == b->cursor.row &&
	       memcmp(a->cells, b->cells, (size_t)(a->cols * a->rows) * sizeof(a->cells[0])) == 0;
}
