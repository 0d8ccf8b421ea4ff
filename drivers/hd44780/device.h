/* device.h - an HD44780 panel on its link, as a device that drivers/panel can run. */
#pragma once

#include "drivers/hd44780/picture.h"
#include "drivers/panel/device.h"

struct hd44780_device {
	struct panel_device base;

	/* For the owner to set, with the base's light, levels and timers. All is borrowed. */
	struct link *link;
	struct picture_format format;
	struct controller_settings controller; /* slowed later, if it measures as a Winstar */
	bool dims_when_off; /* the controller takes the off-brightness while the backlight is off */
	const char *const *key_names; /* LINK_KEYS of them, if the link reports keys */

	struct controller controllers[LINK_CONTROLLERS];
	int controller_count;
	struct picture picture;
	bool tries_reading_again; /* the first try may have met a plug that was half way in */
};

/* Completes a device whose owner has set its part, and zeroed the rest. Touches no hardware. */
void hd44780_device_init(struct hd44780_device *device);
