/*
 * panel.h - keeps a device showing the latest canvas, and recovers it from faults.
 *
 * Calls block for as long as the device's do. Failures are logged and retried here.
 */
#pragma once

#include "drivers/panel/device.h"

struct panel;

/* Touches no hardware. The device must outlive it. Returns NULL if memory is short. */
struct panel *panel_new(struct panel_device *device);

/* Leaves the picture showing. Accepts NULL. */
void panel_free(struct panel *panel);

/* Whether that level has any effect. On any thread. */
bool panel_has_level(const struct panel_device *device, enum display_level level);

/* Opens the devices now, rather than at the first panel_run_timers(). */
void panel_open(struct panel *panel);
void panel_stop(struct panel *panel);

/* Each sends what has changed; if the panel is not up, that waits until it is. */
void panel_show(struct panel *panel, const struct canvas *canvas);
void panel_set_levels(struct panel *panel, const int levels[DISPLAY_LEVELS]);

/* Starts, checks, refreshes, retries or polls, as is due. Returns a pressed key's name, or NULL. */
const char *panel_run_timers(struct panel *panel);

/* When panel_run_timers() next has something to do; perhaps NEVER. */
nsec_t panel_deadline(const struct panel *panel);

/* A descriptor to watch meanwhile, or -1. When it is readable, call panel_poll_now(). */
int panel_poll_fd(const struct panel *panel);
void panel_poll_now(struct panel *panel);

void panel_get_status(const struct panel *panel, struct display_status *status);
