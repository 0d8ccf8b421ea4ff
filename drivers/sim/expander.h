/* expander.h - a simulated I2C port expander, with a panel on its pins. */
#pragma once

#include <stddef.h>

#include "drivers/sim/module.h"

/* The MCP parts' interrupts are not simulated: their registers only hold what is written. */
enum sim_expander_part {
	SIM_PCF8574,
	SIM_PCA9554,
	SIM_MCP23008,
	SIM_MCP23017, /* port A is lines 0 to 7, and port B lines 8 to 15 */
};

#define SIM_EXPANDER_REGISTERS 11

struct sim_expander {
	enum sim_expander_part part;
	struct sim_module module;
	uint16_t grounded; /* lines that a pressed key holds low; for the caller to set */

	uint8_t registers[2][SIM_EXPANDER_REGISTERS]; /* by port, in an MCP23008's order */
	uint8_t pointer;
	bool awaits_pointer;
};

/* Makes an expander that has just been powered, together with a copy of the module. */
void sim_expander_init(struct sim_expander *expander, nsec_t now, enum sim_expander_part part,
		       const struct sim_module *module);

/* Resets it and its module as power does. Keeps the counters. */
void sim_expander_power_on(struct sim_expander *expander, nsec_t now);

/*
 * One whole transfer that starts at `now`, on a bus clocked at `hz`. Each byte
 * takes effect at its acknowledge. Returns when the transfer ends.
 */
nsec_t sim_expander_write(struct sim_expander *expander, nsec_t now, unsigned hz,
			  const uint8_t *bytes, size_t length);
nsec_t sim_expander_read(struct sim_expander *expander, nsec_t now, unsigned hz, uint8_t *bytes,
			 size_t length);

/* The steps of a write, for a caller that interferes between its bytes. */
void sim_expander_begin_write(struct sim_expander *expander);
void sim_expander_write_byte(struct sim_expander *expander, nsec_t now, uint8_t byte);

/* The bit times of a transfer: start, address, bytes and stop. */
unsigned sim_transfer_bits(size_t length);
