/* devices.h - the drivers that a config names, run as one. */
#pragma once

#include "config/settings.h"
#include "drivers/driver.h"

struct devices;

/*
 * Creates the drivers and touches no hardware. The file must outlive them. A
 * driver that glyphd lacks is reported and skipped. Returns NULL, after saying
 * why, if a driver's section is unusable or no display remains.
 */
struct devices *devices_new(const struct server_settings *settings, struct ini *file);

/* Waits for each working display to finish its last canvas. Accepts NULL. */
void devices_free(struct devices *devices);

/* Prints each driver's section. */
void devices_print(const struct devices *devices, FILE *out);

/* The steps of driver.h, for all of them. Each returns false after a driver has said why not. */
bool devices_open(struct devices *devices, const struct driver_host *host);
bool devices_start(struct devices *devices);

/*
 * The displays' combined traits: the size and text handling of the
 * first, the needs and, once open, the light of any, and virtual only if all are.
 */
const struct display_traits *devices_traits(const struct devices *devices);

/* Shows a canvas on every display, cut or padded to its size. */
void devices_show(struct devices *devices, const struct canvas *canvas);

/* Adds or removes a watcher. While there is any, the host gets display_changed() calls. */
void devices_watch(struct devices *devices, bool on);

struct devices_display {
	const char *name; /* as Driver= has it */
	struct driver *driver;
};

/* There is at least one. */
size_t devices_display_count(const struct devices *devices);
const struct devices_display *devices_display(const struct devices *devices, size_t index);

/* How that display is doing now. */
struct display_status devices_status(const struct devices *devices, size_t index);

/* What the first display shows. */
void devices_snapshot(const struct devices *devices, struct display_snapshot *snapshot);

/* "starting", "up" or "down". */
const char *display_health_name(enum display_health health);
