/* serial_panel.h - what the displays share that have a protocol of their own on a serial line. */
#pragma once

#include "drivers/charset/rom.h"
#include "drivers/link/serial_line.h"
#include "drivers/panel/writer.h"

/* The keys that they all have. */
struct serial_panel_settings {
	const char *device, *charmap;
	struct canvas_size size;
	bool self_heal;
};

/* The first member of a driver's own structure, which comes from calloc(). */
struct serial_panel {
	struct panel_driver base;
	struct panel_device device;
	struct serial_line line;
	atomic_ulong bytes;
	struct rom *rom;
};

/*
 * Fills in what follows from the settings, once the driver has set its operations, its picture,
 * the line's speed and its own traits. Returns false after reporting why it cannot.
 */
bool serial_panel_init(struct serial_panel *panel, struct serial_panel_settings *settings,
		       const struct ini_section *section);

/* The last step of creation. Returns NULL, having destroyed it, unless it is usable. */
struct driver *serial_panel_finish(struct serial_panel *panel, bool is_usable);

/* For struct driver_ops. */
void serial_panel_destroy(struct driver *driver);

/* For struct panel_device_ops. */
int serial_panel_open(struct panel_device *device);

/* Flushes the line, and has poll() called for any keys, or else at the deadline. */
int serial_panel_flush(struct serial_panel *panel, nsec_t deadline);

static inline size_t serial_panel_cells(const struct panel_device *device)
{
	return (size_t)device->size.cols * (size_t)device->size.rows;
}
