/* light_chip.h - a simulated LED driver on I2C: its registers, and what its outputs give. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum sim_light_part {
	SIM_PCA9633,
	SIM_SGM31323,
	SIM_SN3193,
	SIM_DFROBOT_RGB,
};

#define SIM_LIGHT_REGISTERS 0x30
#define SIM_LIGHT_OUTPUTS   4

struct sim_light_chip {
	enum sim_light_part part;
	uint8_t registers[SIM_LIGHT_REGISTERS];
	uint8_t latched[SIM_LIGHT_OUTPUTS]; /* an SN3193's duty cycles, as last updated */
	unsigned violations;		    /* registers or values that the sheet does not have */
	unsigned changes;		    /* writes after which an output was different */
};

/* Resets it as power does. Keeps the part and the counters. */
void sim_light_chip_power_on(struct sim_light_chip *chip);

/* One write: a register's address, then values. */
void sim_light_chip_write(struct sim_light_chip *chip, const uint8_t *bytes, size_t length);

/* The steady light of an output, counting from 0, in thousandths of its full scale. */
int sim_light_chip_output(const struct sim_light_chip *chip, int output);
