/* probe.h - finds out, by writing and reading back, what backpack is at an I2C address. */
#pragma once

#include "drivers/link/expander.h"

/*
 * Returns false if nothing at the open device behaves as an expander does. Leaves
 * a panel out of sync, and might upset a chip of another kind.
 */
bool probe_expander(struct i2c_device *device, enum expander_part *part);

/*
 * Whether a panel that can be read may be wired to that expander as on the
 * backpack; if so, fills in the wiring. With a wrong one, this pulls against one
 * of the panel's outputs for a moment, so try the likeliest first, and stop at a match.
 */
bool probe_wiring(struct i2c_device *device, enum expander_part part, enum backpack_id backpack,
		  struct backpack_wiring *wiring);
