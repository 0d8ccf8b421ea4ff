/* i2c_bus.h - a simulated backpack as an I2C device, on a clock that never really waits. */
#pragma once

#include "drivers/kernel/i2c.h"
#include "drivers/sim/expander.h"

struct sim_i2c {
	struct i2c_device device;
	struct clock clock; /* moves on with each transfer and each sleep */
	nsec_t now;
	struct sim_expander expander;
};

/* Powers up an expander with a copy of the module. Freeing the device leaves the structure be. */
void sim_i2c_init(struct sim_i2c *sim, enum sim_expander_part part,
		  const struct sim_module *module);
