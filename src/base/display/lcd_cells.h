/* lcd_cells.h - text measured as the server measures it: one code point a cell. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The longest line. Quoted, it still makes a command that every server takes. */
#define LCD_CELLS_MAX 1000

struct lcd_cells {
	int count;
	uint32_t at[LCD_CELLS_MAX];
};

/*
 * Adds UTF-8, or else Latin-1, in which control characters become spaces. What
 * does not fit is left out. Returns the number of cells added.
 */
int lcd_cells_append(struct lcd_cells *cells, const char *bytes, size_t length);

/* The same for a string. */
int lcd_cells_append_string(struct lcd_cells *cells, const char *string);

/* Adds one character `count` times, as far as there is room. */
void lcd_cells_repeat(struct lcd_cells *cells, uint32_t code_point, int count);

/* Whether an empty line has room for all of the text. */
bool lcd_cells_fit(const char *bytes, size_t length);

/* How many cells a string takes, up to LCD_CELLS_MAX. */
int lcd_cells_measure(const char *string);
