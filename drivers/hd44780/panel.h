/*
 * panel.h - keeps a panel showing the latest canvas, and recovers it from faults.
 *
 * Calls block for as long as the link takes, and tell the time by the link's
 * clock. Failures are logged and retried here. One thread at a time.
 */
#pragma once

#include "drivers/driver.h"
#include "drivers/hd44780/picture.h"
#include "drivers/light/light.h"

/* What it points to is borrowed. */
struct panel_settings {
	struct link *link;
	struct light *light; /* NULL if none can be switched */
	struct panel_format format;
	struct controller_settings controller;
	bool dims_when_off; /* the controller takes the off-brightness while the backlight is off */
	int levels[DISPLAY_LEVELS];
	bool heals;
	nsec_t refresh_interval;      /* between rewrites that the user asks for, or 0 */
	const char *const *key_names; /* LINK_KEYS of them, if the link reports keys */
};

struct panel;

/* Settings for a standard panel, with healing on. The caller adds a link and a ROM. */
struct panel_settings panel_defaults(struct geometry geometry);

/* Whether that level has any effect. */
bool panel_has_level(const struct panel_settings *settings, enum display_level level);

/* Touches no hardware. The settings must outlive it. Returns NULL if memory is short. */
struct panel *panel_new(const struct panel_settings *settings);

/* Leaves the picture showing. Accepts NULL. */
void panel_free(struct panel *panel);

/* Opens the devices now, rather than at the first panel_run_timers(). */
void panel_open(struct panel *panel);

/* Each sends what has changed; if the panel is not up, that waits until it is. */
void panel_show(struct panel *panel, const struct canvas *canvas);
void panel_set_levels(struct panel *panel, const int levels[DISPLAY_LEVELS]);

/*
 * Does whatever is due: starting, checking, rewriting, retrying or polling the
 * link. Returns the name of a key that was pressed, or NULL.
 */
const char *panel_run_timers(struct panel *panel);

/* When panel_run_timers() next has something to do; perhaps NEVER. */
nsec_t panel_deadline(const struct panel *panel);

/* A descriptor to watch meanwhile, or -1. When it is readable, call panel_poll_now(). */
int panel_poll_fd(const struct panel *panel);
void panel_poll_now(struct panel *panel);

const struct picture *panel_picture(const struct panel *panel);
void panel_get_status(const struct panel *panel, struct display_status *status);
