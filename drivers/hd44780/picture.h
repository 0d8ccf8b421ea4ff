/* picture.h - a canvas as a panel's controllers are to hold it. */
#pragma once

#include "drivers/charset/slots.h"
#include "drivers/hd44780/controller.h"
#include "drivers/hd44780/geometry.h"

/* What it takes to turn a canvas into codes and back. */
struct face {
	struct geometry geometry;
	const struct rom *rom; /* borrowed */
	bool last_line;
	bool self_lit;
};

/* Starts zeroed. */
struct picture {
	struct fitting fittings[BUS_CONTROLLERS];
	struct cursor cursor;
	bool lit;
	bool display_on;
};

/* Advances the picture to a canvas of the face's size. */
void picture_update(struct picture *picture, const struct face *face, const struct canvas *canvas);

/* One controller's share. Leaves the brightness for the caller to set. */
void picture_contents(const struct picture *picture, const struct face *face, int controller,
		      struct contents *contents);

void picture_snapshot(const struct picture *picture, const struct face *face,
		      struct display_snapshot *snapshot);
