/* display_snapshot.h - what a panel is showing, as dots and as text. */
#pragma once

#include "base/display/canvas.h"
#include "base/text/text.h"

struct snapshot_cell {
	struct canvas_bitmap dots; /* without the cursor */
	uint32_t code_point;	   /* what the dots read as; never a control character */
};

#define MATRIX_MAX_WIDTH  128
#define MATRIX_MAX_HEIGHT 64

/* Every dot of a graphic display, whose cells may have any size, with the cursor drawn in. */
struct snapshot_matrix {
	int width, height; /* 0 on a character panel */
	uint8_t pages[MATRIX_MAX_HEIGHT / 8]
		     [MATRIX_MAX_WIDTH]; /* columns of 8 dots, bit 0 topmost */
};

static inline bool snapshot_matrix_dot(const struct snapshot_matrix *matrix, int x, int y)
{
	return matrix->pages[y / 8][x] >> y % 8 & 1;
}

struct display_snapshot {
	int cols, rows;
	bool backlight;
	bool display_on; /* if not, no dot shows, whatever the cells hold */
	struct canvas_cursor cursor;
	/* How bright the light looks, up to BRIGHTNESS_FULL. It may glow with `backlight` off. */
	int brightness;
	color_t color; /* COLOR_DEFAULT if the light has one colour only */
	struct snapshot_cell cells[CANVAS_MAX_CELLS]; /* row after row, cols to a row */
	struct snapshot_matrix matrix;
};

#define SNAPSHOT_ROW_SIZE (CANVAS_MAX_COLS * UTF8_MAX + 1)

/* Writes what a row, counted from 0, reads as, in UTF-8. Returns `text`. */
char *display_snapshot_row_text(const struct display_snapshot *snapshot, int row,
				char text[SNAPSHOT_ROW_SIZE]);
