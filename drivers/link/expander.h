/* expander.h - a 4-bit panel bus made of an I2C port expander's pins. */
#pragma once

#include "drivers/kernel/i2c.h"
#include "drivers/link/backpack.h"

struct expander_settings {
	enum expander_part part;
	struct wiring wiring;
	size_t states_per_write; /* or 0, for as many as the adapter takes */
};

/* Takes over the link, which may be NULL. Returns NULL if it is, or if memory is short. */
struct bus *expander_new(const struct expander_settings *settings, struct i2c_link *link,
			 struct clock *clock);
