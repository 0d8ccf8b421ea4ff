/* i2c_bus.c - an I2C link to a simulated backpack, on a clock that never really waits. */
#include "drivers/sim/i2c_bus.h"

static nsec_t sim_now(struct clock *clock)
{
	return container_of(clock, struct sim_link, clock)->now;
}

static void sim_sleep_until(struct clock *clock, nsec_t deadline)
{
	struct sim_link *sim = container_of(clock, struct sim_link, clock);

	sim->now = MAX(sim->now, deadline);
}

static int sim_open(struct i2c_link *link, struct fault *fault)
{
	return 0;
}

static int sim_write(struct i2c_link *link, const uint8_t *bytes, size_t length,
		     struct fault *fault)
{
	struct sim_link *sim = container_of(link, struct sim_link, link);

	sim->now = sim_expander_write(&sim->expander, sim->now, link->hz, bytes, length);
	return 0;
}

static int sim_read(struct i2c_link *link, uint8_t *byte, struct fault *fault)
{
	struct sim_link *sim = container_of(link, struct sim_link, link);

	sim->now = sim_expander_read(&sim->expander, sim->now, link->hz, byte, 1);
	return 0;
}

static void sim_free(struct i2c_link *link)
{
}

void sim_link_init(struct sim_link *sim, enum sim_expander_part part,
		   const struct sim_module *module)
{
	static const struct i2c_link_ops ops = { sim_open, sim_write, sim_read, sim_free };

	*sim = (struct sim_link){
		.link = { &ops, "the virtual panel", I2C_STANDARD_HZ, I2C_MAX_WRITE },
		.clock = { sim_now, sim_sleep_until },
	};
	sim_expander_init(&sim->expander, sim->now, part, module);
}
