/* label.h - decoded text: one value a cell. */
#pragma once

#include <stdint.h>

#include "model/account.h"

/* Values from here on are not code points, but stand for a client's own glyphs. */
#define FIRST_GLYPH_CODE 0x110000

/* Starts zeroed, and empty. Passed by value, it is a view of cells that somebody else owns. */
struct label {
	uint32_t *cells;
	size_t length;
};

bool label_equal(struct label a, struct label b);

/* Whether it is empty or all spaces. */
bool label_is_blank(struct label label);

/* The `length` cells from `start` on, or as many of them as there are. */
struct label label_part(struct label label, size_t start, size_t length);

/* Makes `label` own a copy of `value`. Returns false, changing nothing, if refused. */
bool label_assign(struct label *label, struct label value, struct account *account);

/* Leaves it empty. */
void label_clear(struct label *label, struct account *account);
