/* cells.c - brings a Matrix Orbital's text, glyphs and cursor to a picture, in the fewest bytes. */
#include "drivers/mtxorb/cells.h"

#include <string.h>

#include "drivers/mtxorb/commands.h"

#define UNKNOWN (-1)

#define GO_TO_BYTES 4

/* What Adafruit allows for any command, of which this is by far the slowest. */
#define CLEAR_TIME (10 * MILLISECOND)

static void fill(struct mtxorb_cells *cells, int16_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(cells->codes); i++)
		cells->codes[i] = code;
}

void mtxorb_cells_forget(struct mtxorb_cells *cells)
{
	MTXORB_SEND(cells->line, MTXORB_UNDERLINE_OFF);
	MTXORB_SEND(cells->line, MTXORB_BLOCK_OFF);
	cells->cursor_style = CURSOR_OFF;
	cells->position = UNKNOWN;
	fill(cells, UNKNOWN);
	memset(cells->slots, 0, sizeof(cells->slots));
}

void mtxorb_cells_clear(struct mtxorb_cells *cells)
{
	mtxorb_cells_forget(cells);
	serial_line_put_command(cells->line, MTXORB_PREFIX, MTXORB_CLEAR, 0, CLEAR_TIME);
	fill(cells, ' ');
}

static void set_cursor_style(struct mtxorb_cells *cells, enum cursor_style style)
{
	if (style == cells->cursor_style)
		return;
	if (cells->cursor_style != CURSOR_OFF)
		MTXORB_SEND(cells->line, cells->cursor_style == CURSOR_BLOCK
						 ? MTXORB_BLOCK_OFF
						 : MTXORB_UNDERLINE_OFF);
	if (style != CURSOR_OFF)
		MTXORB_SEND(cells->line,
			    style == CURSOR_BLOCK ? MTXORB_BLOCK_ON : MTXORB_UNDERLINE_ON);
	cells->cursor_style = style;
}

static void go_to(struct mtxorb_cells *cells, int cell)
{
	int cols = cells->size.cols;

	if (cell != cells->position)
		MTXORB_SEND(cells->line, MTXORB_GO_TO, (uint8_t)(cell % cols + 1),
			    (uint8_t)(cell / cols + 1));
	cells->position = cell;
}

static void load_glyph(struct mtxorb_cells *cells, uint8_t slot, const struct glyph_slot *wanted)
{
	if (!wanted->loaded || (cells->slots[slot].loaded &&
				bitmap_equal(&cells->slots[slot].bitmap, &wanted->bitmap)))
		return;
	set_cursor_style(cells, CURSOR_OFF);
	MTXORB_SEND(cells->line, MTXORB_GLYPH, slot);
	serial_line_put_all(cells->line, wanted->bitmap.rows, CELL_HEIGHT);
	cells->slots[slot] = *wanted;
	cells->position = UNKNOWN;
}

/* Rewrites the cells on the way there, if that is shorter. Models differ in where a row leads. */
static void write_cell(struct mtxorb_cells *cells, const uint8_t *codes, int cell)
{
	int cols = cells->size.cols, gap = cell - cells->position;

	set_cursor_style(cells, CURSOR_OFF);
	if (cells->position == UNKNOWN || gap < 0 || gap > MIN(GO_TO_BYTES, cell % cols))
		go_to(cells, cell);
	/* The second run of the slots' codes are control characters here. */
	for (int i = cells->position; i <= cell; i++)
		serial_line_put(cells->line,
				codes[i] < ROM_FIRST_CODE ? codes[i] % CGRAM_SLOTS : codes[i], 0);
	cells->codes[cell] = codes[cell];
	cells->position = (cell + 1) % cols ? cell + 1 : UNKNOWN;
}

void mtxorb_cells_show(struct mtxorb_cells *cells, const struct glyph_fitting *fitting,
		       struct canvas_cursor cursor)
{
	for (uint8_t slot = 0; slot < CGRAM_SLOTS; slot++)
		load_glyph(cells, slot, &fitting->slots[slot]);
	for (int cell = 0; cell < cells->size.cols * cells->size.rows; cell++)
		if (cells->codes[cell] != fitting->codes[cell])
			write_cell(cells, fitting->codes, cell);
	if (cursor.style != CURSOR_OFF)
		go_to(cells, cursor.row * cells->size.cols + cursor.col);
	set_cursor_style(cells, cursor.style);
}
