/* device.h - a small graphic OLED as a character display that drivers/panel can run. */
#pragma once

#include "drivers/charset/rom.h"
#include "drivers/oled/chip.h"
#include "drivers/oled/raster.h"
#include "drivers/panel/device.h"

/* The ROM only reads 8-bit text, and gives stand-ins for what the font lacks. */
#define OLED_CHARMAP "ascii"

struct oled_device {
	struct panel_device base;
	struct oled_chip chip;
	const struct rom *rom;
	atomic_bool has_border; /* for the test pattern; any thread may set it */

	struct raster raster;
	unsigned shifts;
	const struct canvas *canvas;
	struct display_snapshot picture;

	/* What the chip holds: */
	struct snapshot_matrix shown;
	unsigned known_pages; /* a bit for each */
	int contrast;	      /* or -1, if that and its modes are unknown */
	int is_on;	      /* or -1 */
	bool has_read_as[2];  /* off, and on */
};

/* Touches no hardware. The arguments must outlive the device. */
void oled_device_init(struct oled_device *device, const struct oled_settings *settings,
		      struct i2c_device *i2c, const struct rom *rom, struct clock *clock);

struct display_traits oled_device_traits(const struct oled_device *device);
