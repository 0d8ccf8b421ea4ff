/* i2c_bus.c - a simulated backpack as an I2C device, on a clock that never really waits. */
#include "drivers/sim/i2c_bus.h"

static nsec_t sim_now(struct clock *clock)
{
	return container_of(clock, struct sim_i2c, clock)->now;
}

static void sim_sleep_until(struct clock *clock, nsec_t deadline)
{
	struct sim_i2c *sim = container_of(clock, struct sim_i2c, clock);

	sim->now = MAX(sim->now, deadline);
}

static int sim_open(struct i2c_device *device, struct fault *fault)
{
	return 0;
}

static int sim_write(struct i2c_device *device, const uint8_t *bytes, size_t length,
		     struct fault *fault)
{
	struct sim_i2c *sim = container_of(device, struct sim_i2c, device);

	sim->now = sim_expander_write(&sim->expander, sim->now, device->hz, bytes, length);
	return 0;
}

static int sim_read(struct i2c_device *device, uint8_t *byte, struct fault *fault)
{
	struct sim_i2c *sim = container_of(device, struct sim_i2c, device);

	sim->now = sim_expander_read(&sim->expander, sim->now, device->hz, byte, 1);
	return 0;
}

static void sim_free(struct i2c_device *device)
{
}

void sim_i2c_init(struct sim_i2c *sim, enum sim_expander_part part, const struct sim_module *module)
{
	static const struct i2c_device_ops ops = { sim_open, sim_write, sim_read, sim_free };

	*sim = (struct sim_i2c){
		.device = { &ops, .name = "the virtual panel", I2C_STANDARD_HZ, I2C_MAX_WRITE },
		.clock = { sim_now, sim_sleep_until },
	};
	sim_expander_init(&sim->expander, sim->now, part, module);
}
