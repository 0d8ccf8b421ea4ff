/* i2c_bus.h - an I2C link to a simulated backpack, on a clock that never really waits. */
#pragma once

#include "drivers/kernel/i2c.h"
#include "drivers/sim/expander.h"

struct sim_link {
	struct i2c_link link;
	struct clock clock; /* moves on with each transfer and each sleep */
	nsec_t now;
	struct sim_expander expander;
};

/* Powers up an expander with a copy of the module. Freeing the link leaves the structure be. */
void sim_link_init(struct sim_link *sim, enum sim_expander_part part,
		   const struct sim_module *module);
