/* cells.h - text measured as the server measures it: one code point a cell. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The longest line. Quoted, it still makes a command that every server takes. */
#define CELLS_MAX 1000

struct cells {
	int count;
	uint32_t at[CELLS_MAX];
};

/*
 * Adds UTF-8, or else Latin-1, in which control characters become spaces. What
 * does not fit is left out. Returns the number of cells added.
 */
int cells_append(struct cells *cells, const char *bytes, size_t length);

/* The same for a string. */
int cells_append_string(struct cells *cells, const char *string);

/* Adds one character `count` times, as far as there is room. */
void cells_repeat(struct cells *cells, uint32_t code_point, int count);

/* Whether an empty line has room for all of the text. */
bool cells_fit(const char *bytes, size_t length);

/* How many cells a string takes, up to CELLS_MAX. */
int cells_measure(const char *string);

/* For text that was cut short: its length without a UTF-8 character that the cut split. */
size_t cells_whole_length(const char *bytes, size_t length);
