/* slots.h - fits the cells of one controller into its ROM and eight glyph slots. */
#pragma once

#include "drivers/charset/rom.h"

/* The most cells that share one set of slots: a Matrix Orbital 40x4. */
#define FIT_MAX_CELLS 160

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
	uint16_t denied[FIT_MAX_CELLS];	  /* the low half of a character that got no slot, or 0 */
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

/* What the first so many cells show. */
void fit_snapshot(const struct glyph_fitting *fitting, const struct rom *rom, size_t count,
		  struct snapshot_cell *cells);
