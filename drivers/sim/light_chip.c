/*
 * light_chip.c - simulated LED drivers.
 *
 * From the datasheets PCA9633 Rev. 05 and SN3193 P0.1. The SGM31323 has no public
 * sheet, so it follows the KTD2026, whose registers it shares. Of DFRobot's chip
 * only the three registers are known. An output that blinks or breathes counts as dark.
 */
#include "drivers/sim/light_chip.h"

#include <string.h>

#define FULL 1000

void sim_light_chip_power_on(struct sim_light_chip *chip)
{
	uint8_t *registers = chip->registers;

	memset(registers, 0, sizeof(chip->registers));
	memset(chip->latched, 0, sizeof(chip->latched));
	if (chip->part == SIM_PCA9633) {
		registers[0x00] = 0x91;
		registers[0x01] = 0x05;
		registers[0x06] = 0xff;
	} else if (chip->part == SIM_SN3193) {
		registers[0x00] = 0x01;
		registers[0x1d] = 0x07;
	}
}

static int pca9633_output(const uint8_t *registers, int output)
{
	bool sleeps = registers[0x00] & 0x10;
	bool inverts = registers[0x01] & 0x10, group_blinks = registers[0x01] & 0x20;
	int own = registers[0x02 + output] * FULL / 256;
	const int by_mode[] = { 0, FULL, own, group_blinks ? 0 : own * registers[0x06] / 256 };
	int light = by_mode[registers[0x08] >> 2 * output & 0x03];

	if (sleeps)
		return 0;
	return inverts ? FULL - light : light;
}

static int sgm31323_output(const uint8_t *registers, int output)
{
	return (registers[0x04] >> 2 * output & 0x03) == 1
		       ? (registers[0x06 + output] + 1) * FULL / 192
		       : 0;
}

/* Bit 0 of register 0 shuts it down, as at power-on. The sheet's text has that reversed. */
static int sn3193_output(const struct sim_light_chip *chip, int output)
{
	bool runs = (chip->registers[0x00] & 0x21) == 0x20;
	bool breathes = chip->registers[0x02] & 0x20;

	return runs && !breathes ? chip->latched[output] * FULL / 256 : 0;
}

int sim_light_chip_output(const struct sim_light_chip *chip, int output)
{
	if (chip->part == SIM_PCA9633)
		return pca9633_output(chip->registers, output);
	if (output == SIM_LIGHT_OUTPUTS - 1)
		return 0;
	if (chip->part == SIM_SGM31323)
		return sgm31323_output(chip->registers, output);
	if (chip->part == SIM_SN3193)
		return sn3193_output(chip, output);
	return chip->registers[0x01 + output] * FULL / 256;
}

static void write_register(struct sim_light_chip *chip, unsigned address, uint8_t value)
{
	static const unsigned last_registers[] = {
		[SIM_PCA9633] = 0x0c,
		[SIM_SGM31323] = 0x08,
		[SIM_SN3193] = 0x2f,
		[SIM_DFROBOT_RGB] = 0x03,
	};
	bool is_sgm31323 = chip->part == SIM_SGM31323, is_sn3193 = chip->part == SIM_SN3193;

	if (address > last_registers[chip->part] ||
	    (is_sgm31323 && address >= 0x06 && value > 0xbf)) {
		chip->violations++;
		return;
	}
	chip->registers[address] = value;
	if ((is_sgm31323 && address == 0x00 && (value & 0x07) == 0x07) ||
	    (is_sn3193 && address == 0x2f))
		sim_light_chip_power_on(chip);
	for (int output = 0; is_sn3193 && address == 0x07 && output < 3; output++)
		chip->latched[output] =
			chip->registers[0x1d] >> output & 1 ? chip->registers[0x04 + output] : 0;
}

void sim_light_chip_write(struct sim_light_chip *chip, const uint8_t *bytes, size_t length)
{
	const struct sim_light_chip before = *chip;
	bool is_pca9633 = chip->part == SIM_PCA9633, has_changed = false;

	for (size_t i = 1; i < length; i++) {
		bool increments = is_pca9633 ? bytes[0] & 0x80 : chip->part == SIM_SN3193;

		/* For the other two, nothing says what a second value does. */
		if (i > 1 && !increments && !is_pca9633)
			chip->violations++;
		write_register(chip,
			       (is_pca9633 ? bytes[0] & 0x1f : bytes[0]) +
				       (increments ? (unsigned)i - 1 : 0),
			       bytes[i]);
	}
	for (int output = 0; output < SIM_LIGHT_OUTPUTS; output++)
		has_changed |= sim_light_chip_output(chip, output) !=
			       sim_light_chip_output(&before, output);
	chip->changes += has_changed;
}
