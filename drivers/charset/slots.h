/* slots.h - fits the cells of one controller into its ROM and eight glyph slots. */
#pragma once

#include "drivers/charset/rom.h"

/* The most cells of any one controller: a 24x4 in extended mode. */
#define FIT_MAX_CELLS 96

struct glyph_slot {
	bool loaded; /* if not, nothing need be written to it */
	struct canvas_bitmap bitmap;
	unsigned idle_frames; /* since it was last visible */
	bool held;	      /* its letter would flicker if it fell back */
};

/* The wanted RAM for one frame, and what the next frame needs to know. Starts zeroed. */
struct glyph_fitting {
	uint8_t codes[FIT_MAX_CELLS];	  /* for DDRAM, in the order of the cells */
	uint32_t reads_as[FIT_MAX_CELLS]; /* each cell as printable text, after any fallback */
	uint32_t denied[FIT_MAX_CELLS];	  /* the character that a cell got no slot for, or 0 */
	struct glyph_slot slots[CGRAM_SLOTS];
};

/*
 * Advances the fitting from the frame before to this one. Write CGRAM first,
 * then DDRAM: slots are chosen so that this order shows no wrong glyph on the
 * way, unless every slot is visible. With `last_line` false, the bottom
 * row of loaded glyphs is blank.
 */
void fit_glyphs(struct glyph_fitting *fitting, const struct rom *rom, bool last_line,
		const struct canvas_cell *cells, size_t count);
