/* canvas.h - a wanted picture, free of any ROM, glyph slot or bus. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/display/color.h"

#define CELL_WIDTH  5
#define CELL_HEIGHT 8

/* Each driver has its own largest size, such as 40x4 or 21x8. These hold them all. */
#define CANVAS_MAX_COLS	 40
#define CANVAS_MAX_ROWS	 8
#define CANVAS_MAX_CELLS 168

struct canvas_size {
	int cols, rows;
};

/* Brightness runs from 0 to this, in steps that look even. */
#define BRIGHTNESS_FULL 1000

/* The dots of one cell: the top row first, bit 4 leftmost. */
struct canvas_bitmap {
	uint8_t rows[CELL_HEIGHT];
};

/* What a cell is part of, which tells how much is lost if it has to fall back. */
enum cell_kind {
	CELL_CHARACTER, /* text; every other kind has a bitmap */
	CELL_ICON,	/* built in, or a client's own glyph */
	CELL_BAR,
	CELL_BIG_DIGIT,
	CELL_HEARTBEAT,
};

/* Has no padding, and unused members are zero, so cells compare as memory. */
struct canvas_cell {
	/* The character; or, with a bitmap, one that serves as well if the ROM has it, or 0. */
	uint32_t code_point : 21;
	uint32_t kind : 4;     /* enum cell_kind */
	uint32_t stand_in : 7; /* the printable ASCII character shown where the bitmap cannot be */
	struct canvas_bitmap bitmap;
};

enum cursor_style {
	CURSOR_OFF,
	CURSOR_UNDERLINE,
	CURSOR_BLOCK, /* blinks */
};

struct canvas_cursor {
	enum cursor_style style;
	int col, row; /* from 0, and on the canvas unless the cursor is off */
};

struct canvas {
	int cols, rows;
	bool backlight;
	/* The idle time has passed: the backlight is off, and a self-lit panel goes dark too. */
	bool asleep;
	/*
	 * Scales the panel's own Brightness and OffBrightness. At 0 every light is
	 * dark; one that cannot dim takes any other value as full.
	 */
	int brightness;
	color_t color;	 /* a light of one colour ignores it */
	uint8_t outputs; /* a bit for each switched output, on a display that has some */
	/* The lit phase of the blink, for displays that draw the cursor themselves. */
	bool cursor_lit;
	struct canvas_cursor cursor;
	struct canvas_cell cells[CANVAS_MAX_CELLS]; /* row after row, cols to a row */
};

static inline struct canvas_cell cell_character(uint32_t code_point)
{
	return (struct canvas_cell){ .code_point = code_point };
}

/* What the cell reads as in plain text: its character, or its bitmap's stand-in. */
static inline uint32_t cell_as_text(const struct canvas_cell *cell)
{
	return cell->kind == CELL_CHARACTER ? cell->code_point : cell->stand_in;
}

bool bitmap_equal(const struct canvas_bitmap *a, const struct canvas_bitmap *b);

/* Makes the canvas blank and fully lit, with no cursor. The size must be within the maximum. */
void canvas_init(struct canvas *canvas, int cols, int rows);

/* Sets one cell, counting from 0. A place outside the canvas is ignored. */
void canvas_put(struct canvas *canvas, int col, int row, struct canvas_cell cell);

/* Copies a canvas to one of another size, cutting or padding at the right and bottom. */
void canvas_crop(struct canvas *to, int cols, int rows, const struct canvas *from);

bool canvas_equal(const struct canvas *a, const struct canvas *b);
