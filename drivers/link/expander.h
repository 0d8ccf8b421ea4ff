/* expander.h - a 4-bit link made of an I2C port expander's pins. */
#pragma once

#include "drivers/kernel/i2c.h"
#include "drivers/link/backpack.h"

struct expander_setup {
	enum expander_part part;
	struct backpack_wiring wiring;
	bool may_read;
	size_t states_per_write; /* or 0, for as many as the adapter takes */
};

/*
 * For a link that no config describes. Takes over the device, which may be
 * NULL. Returns NULL if it is, or if memory is short.
 */
struct link *expander_new(const struct expander_setup *setup, struct i2c_device *device,
			  struct clock *clock);
