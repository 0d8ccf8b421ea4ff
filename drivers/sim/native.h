/*
 * native.h - a simulated controller that speaks I2C itself, from its datasheet.
 *
 * RAM, the common modes and the counters are those of the module that each
 * call is given, so that it is inspected like any other.
 */
#pragma once

#include <stddef.h>

#include "drivers/sim/module.h"

enum sim_native_part {
	SIM_AIP31068,
	SIM_ST7032,
	SIM_ST7036,
};

/* What an ST703x's instruction table 1 sets. */
struct sim_native_drive {
	uint8_t contrast, ratio;
	bool booster, follower, quarter_bias, three_line_bias;
};

struct sim_native {
	enum sim_native_part part;
	int supply_mv;

	uint8_t table; /* of instructions */
	struct sim_native_drive drive;
	bool in_icon_ram;
	bool counter_undefined; /* it has run off the end of the last line */
	bool is_jammed;		/* by a read: it acknowledges nothing until the next power-on */
	nsec_t drive_stable_at;
};

/* Makes the module, with the slowest oscillator. Three rows are for an ST7036 only. */
void sim_native_init(struct sim_native *native, struct sim_module *module, nsec_t now,
		     enum sim_native_part part, int cols, int rows);

/* Runs the internal reset. Keeps the part, the supply and the counters. */
void sim_native_power_on(struct sim_native *native, struct sim_module *module, nsec_t now);

/*
 * One write that starts at `now`, on a bus clocked at `hz`. A word that comes
 * while the controller is busy is lost, and counts as a violation.
 */
void sim_native_write(struct sim_native *native, struct sim_module *module, nsec_t now, unsigned hz,
		      const uint8_t *bytes, size_t length);

/* None of the parts can be read, so this counts as a violation. It jams an AiP31068. */
void sim_native_read(struct sim_native *native, struct sim_module *module);

/* An ST703x's drive voltage V0. Without one, the panel is blank whatever RAM holds. */
int sim_native_drive_mv(const struct sim_native *native);
