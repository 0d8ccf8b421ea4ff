/* simulation.h - a real driver's device, on simulated hardware whose glass can be read. */
#pragma once

#include "drivers/panel/device.h"

/* The first member of each kind's own structure. */
struct simulation {
	const struct simulation_ops *ops;
	struct panel_device *device;
	struct display_traits traits; /* those that depend on the kind */
	const struct schema_key *keys;
	const void *settings; /* which those fill */
};

struct simulation_ops {
	/* Fills in what the glass shows, but for the level and colour of its light. */
	void (*look)(struct simulation *simulation, struct display_snapshot *seen);
	void (*test_pattern)(struct simulation *simulation, struct canvas *canvas, FILE *out);
	void (*free)(struct simulation *simulation);
};

/* Each reads its own keys of the section. Returns NULL after saying why. */
struct simulation *simulated_lcd_new(const struct ini_section *section);
struct simulation *simulated_oled_new(const struct ini_section *section);
