/* probe.h - guesses, by writing and reading back, what backpack is at an I2C address. */
#pragma once

#include "drivers/link/expander.h"

#define PROBE_MAX_GUESSES 3

struct probe {
	enum expander_part part;
	size_t count;
	struct guess {
		enum backpack_id backpack;
		bool light_active_low;
	} guesses[PROBE_MAX_GUESSES]; /* the likeliest first; only wirings that can be read */
};

/*
 * Returns false if nothing at the open device behaves as an expander does. Leaves
 * a panel out of step, and might upset a chip of another kind.
 */
bool probe_backpack(struct i2c_device *device, struct probe *probe);
