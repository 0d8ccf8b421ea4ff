/* cells.h - brings a Matrix Orbital's text, glyphs and cursor to a picture, in the fewest bytes. */
#pragma once

#include "drivers/charset/slots.h"
#include "drivers/link/serial_line.h"

/* What the module is known to show. */
struct mtxorb_cells {
	struct serial_line *line;
	struct canvas_size size;

	int16_t codes[FIT_MAX_CELLS];
	struct glyph_slot slots[CGRAM_SLOTS];
	int position; /* the cell that the next character goes to */
	enum cursor_style cursor_style;
};

/* Hides the cursor, and has the next mtxorb_cells_show() send everything. */
void mtxorb_cells_forget(struct mtxorb_cells *cells);

/* The same, but clears the text, so that blanks need not be sent. */
void mtxorb_cells_clear(struct mtxorb_cells *cells);

void mtxorb_cells_show(struct mtxorb_cells *cells, const struct glyph_fitting *fitting,
		       struct canvas_cursor cursor);
