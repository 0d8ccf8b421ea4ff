/* picture.c - turns a canvas into the RAM contents of a panel's controllers. */
#include "drivers/hd44780/picture.h"

/* A controller's range of the cells, counted row after row. */
struct picture_range {
	int first, count;
};

static struct picture_range range_of(const struct geometry *geometry, int controller)
{
	int upper = geometry->upper_rows * geometry->size.cols;
	int all = geometry->size.rows * geometry->size.cols;

	return controller == 0 ? (struct picture_range){ 0, upper }
			       : (struct picture_range){ upper, all - upper };
}

size_t picture_size(const struct picture_format *format)
{
	return offsetof(struct picture, fittings) +
	       (size_t)geometry_controllers(&format->geometry) * sizeof(struct glyph_fitting);
}

void picture_update(struct picture *picture, const struct picture_format *format,
		    const struct canvas *canvas)
{
	bool is_dark = canvas->asleep || canvas->brightness == 0;

	for (int i = 0; i < geometry_controllers(&format->geometry); i++) {
		struct picture_range range = range_of(&format->geometry, i);

		fit_glyphs(&picture->fittings[i], format->rom, format->last_line,
			   canvas->cells + range.first, (size_t)range.count);
	}
	picture->cursor = canvas->cursor;
	picture->lit = canvas->backlight && !is_dark;
	picture->display_on = !(is_dark && format->self_lit);
}

void picture_contents(const struct picture *picture, const struct picture_format *format,
		      int controller, struct controller_contents *contents)
{
	const struct geometry *geometry = &format->geometry;
	const struct glyph_fitting *fitting = &picture->fittings[controller];
	const struct canvas_cursor *cursor = &picture->cursor;
	struct picture_range range = range_of(geometry, controller);

	*contents = (struct controller_contents){ .display_on = picture->display_on,
						  .lit = picture->lit };
	ram_fill(&contents->ram, 0, RAM_ANY);
	for (int slot = 0; slot < CGRAM_SLOTS; slot++)
		for (int row = 0; fitting->slots[slot].loaded && row < CELL_HEIGHT; row++)
			contents->ram.at[RAM_CGRAM + slot * CELL_HEIGHT + row] =
				fitting->slots[slot].bitmap.rows[row];
	for (int i = 0; i < range.count; i++) {
		int col = (range.first + i) % geometry->size.cols;
		int row = (range.first + i) / geometry->size.cols;

		contents->ram.at[geometry_location(geometry, col, row)] = fitting->codes[i];
		contents->ram.at[geometry_second_location(geometry, col, row)] = fitting->codes[i];
	}
	if (cursor->style != CURSOR_OFF &&
	    geometry_controller_of(geometry, cursor->row) == controller) {
		contents->cursor_style = cursor->style;
		contents->cursor = geometry_location(geometry, cursor->col, cursor->row);
	}
}

void picture_snapshot(const struct picture *picture, const struct picture_format *format,
		      struct display_snapshot *snapshot)
{
	snapshot->display_on = picture->display_on;
	snapshot->cursor = picture->cursor;
	for (int i = 0; i < geometry_controllers(&format->geometry); i++) {
		struct picture_range range = range_of(&format->geometry, i);

		fit_snapshot(&picture->fittings[i], format->rom, (size_t)range.count,
			     snapshot->cells + range.first);
	}
}
