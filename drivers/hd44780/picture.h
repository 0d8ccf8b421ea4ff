/* picture.h - turns a canvas into the RAM contents of a panel's controllers. */
#pragma once

#include "drivers/charset/slots.h"
#include "drivers/hd44780/controller.h"
#include "drivers/hd44780/geometry.h"

/* What it takes to turn a canvas into codes and back. */
struct picture_format {
	struct geometry geometry;
	const struct rom *rom; /* borrowed */
	bool last_line;
	bool self_lit;
};

/* Starts zeroed. */
struct picture {
	struct canvas_cursor cursor;
	bool lit; /* as the canvas asks */
	bool display_on;
	struct glyph_fitting fittings[LINK_CONTROLLERS]; /* last, for picture_size() */
};

/* How many bytes of a picture are in use. A copy of so many will do for picture_snapshot(). */
size_t picture_size(const struct picture_format *format);

/* Advances the picture to a canvas of the format's size. */
void picture_update(struct picture *picture, const struct picture_format *format,
		    const struct canvas *canvas);

/* One controller's part. */
void picture_contents(const struct picture *picture, const struct picture_format *format,
		      int controller, struct controller_contents *contents);

/* Fills in all but the size and the light. */
void picture_snapshot(const struct picture *picture, const struct picture_format *format,
		      struct display_snapshot *snapshot);
