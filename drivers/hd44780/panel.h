/*
 * panel.h - keeps a panel showing the latest canvas, whatever befalls it.
 *
 * Calls block for as long as the bus takes, and tell the time by the bus's
 * clock. Failures are logged and retried here. One thread at a time.
 */
#pragma once

#include "drivers/driver.h"
#include "drivers/hd44780/picture.h"

struct panel_settings {
	struct face face;
	struct controller_settings controller;
	bool switches_light; /* by the bus's backlight line */
	bool dims;	     /* has the off-brightness while the backlight is off */
	int levels[DISPLAY_LEVELS];
	bool may_read;
	bool doubts_line_ends; /* addresses the start of each line, unless reading shows no need */
	bool heals;
	nsec_t refresh_interval;	 /* between rewrites that the user asks for, or 0 */
	const char *key_names[BUS_KEYS]; /* borrowed; NULL if there is no keypad */
};

struct panel;

/* Settings for a module on its usual geometry, with healing on. The caller adds a ROM. */
struct panel_settings panel_defaults(const struct module *module);

/* Touches no hardware. Borrows the bus. Returns NULL if memory is short. */
struct panel *panel_new(const struct panel_settings *settings, struct bus *bus);

/* Leaves the picture on the glass. Accepts NULL. */
void panel_free(struct panel *panel);

/* Takes hold of the device now, rather than at the first panel_tend(). */
void panel_open(struct panel *panel);

/* Each sends what has changed; if the panel is not up, that waits until it is. */
void panel_show(struct panel *panel, const struct canvas *canvas);
void panel_set_levels(struct panel *panel, const int levels[DISPLAY_LEVELS]);

/*
 * Does whatever is due: starting, checking, rewriting, retrying or polling keys.
 * Returns the name of a key that was pressed, or NULL.
 */
const char *panel_tend(struct panel *panel);

/* When panel_tend() next has something to do; perhaps NEVER. */
nsec_t panel_deadline(const struct panel *panel);

const struct picture *panel_picture(const struct panel *panel);
void panel_get_status(const struct panel *panel, struct display_status *status);
