/* glyphs.h - the glyphs that one client has defined. */
#pragma once

#include "base/display/canvas.h"
#include "model/label.h"

#define GLYPH_NAME_MAX 32

struct client_glyph {
	struct client_glyph *next;
	/* What stands for it in a label. Never reused, so old text cannot show a newer glyph. */
	uint32_t code;
	struct canvas_cell cell;
	char name[GLYPH_NAME_MAX + 1];
};

/* Starts zeroed. */
struct glyph_set {
	struct client_glyph *first;
	size_t count;
	uint32_t ever_defined;
};

/* Defines a glyph, or redraws the one of that name. Returns false if refused. */
bool glyph_set_define(struct glyph_set *set, const char *name, struct canvas_cell cell, int limit,
		      struct account *account);

/* Returns false if there is none of that name. */
bool glyph_set_remove(struct glyph_set *set, const char *name, struct account *account);

void glyph_set_clear(struct glyph_set *set, struct account *account);

/* Fills an empty set so that labels mean the same with it. Returns false if refused. */
bool glyph_set_copy(struct glyph_set *to, const struct glyph_set *from, struct account *account);

/* The code of the glyph whose name is the `length` bytes at `name`, or 0. */
uint32_t glyph_set_code(const struct glyph_set *set, const char *name, size_t length);

/* The cell for any value of a label: '?' for a glyph that is gone. The set may be NULL. */
struct canvas_cell glyph_set_cell(const struct glyph_set *set, uint32_t value);
