/* probe.c - guesses, by writing and reading back, what backpack is at an I2C address. */
#include "drivers/link/probe.h"

#define PCA9554_INPUT	  0x00
#define PCA9554_OUTPUT	  0x01
#define PCA9554_DIRECTION 0x03

#define NO_ANSWER (-1)

/* For each kind, a register that does no harm, and that the kinds after it lack. */
static const struct scratch_register {
	enum expander_part part;
	uint8_t address;
} scratch_registers[] = {
	{ EXPANDER_MCP23017, 0x0c }, /* GPPUA */
	{ EXPANDER_MCP23008, 0x04 }, /* INTCON */
	{ EXPANDER_PCA9554, 0x02 },  /* polarity */
};

static bool put(struct i2c_device *device, uint8_t address, uint8_t value)
{
	struct fault ignored;

	return device->ops->write(device, (const uint8_t[]){ address, value }, 2, &ignored) == 0;
}

/* Writes a byte and reads one. The first is a PCF8574's pins, or else a register's address. */
static int exchange(struct i2c_device *device, uint8_t byte)
{
	struct fault ignored;

	if (device->ops->write(device, &byte, 1, &ignored) ||
	    device->ops->read(device, &byte, &ignored))
		return NO_ANSWER;
	return byte;
}

static bool is_pcf8574(struct i2c_device *device)
{
	return exchange(device, 0x00) == 0 && exchange(device, 0xff) > 0;
}

static bool register_keeps(struct i2c_device *device, uint8_t address, uint8_t value)
{
	return put(device, address, value) && exchange(device, address) == value;
}

static bool find_part(struct i2c_device *device, enum expander_part *part)
{
	*part = EXPANDER_PCF8574;
	if (is_pcf8574(device))
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(scratch_registers); i++) {
		uint8_t address = scratch_registers[i].address;

		*part = scratch_registers[i].part;
		if (register_keeps(device, address, 0x15) && register_keeps(device, address, 0x00))
			return true;
	}
	return false;
}

/* Pulls some pins low and lets the rest float high, so that nothing fights the panel. */
static int sense(struct i2c_device *device, enum expander_part part, uint8_t low_pins)
{
	if (part == EXPANDER_PCF8574)
		return exchange(device, (uint8_t)~low_pins);
	if (!put(device, PCA9554_OUTPUT, 0x00) ||
	    !put(device, PCA9554_DIRECTION, (uint8_t)~low_pins))
		return NO_ANSWER;
	return exchange(device, PCA9554_INPUT);
}

/*
 * With every pin high the panel is being read, and drives its data pins; with
 * E low it lets go of them. The backlight's transistor holds its own pin low if
 * it is the kind that a high level turns on.
 */
static void try_wiring(struct i2c_device *device, struct probe *probe, enum backpack_id backpack)
{
	const struct backpack_wiring *wiring = &backpacks[backpack].wiring;
	uint8_t floating = backpack_data_pins(wiring, 0xff) | wiring->rs | wiring->rw;
	int pins = sense(device, probe->part, wiring->enable[0]);

	if (pins != NO_ANSWER && (pins & floating) == floating)
		probe->guesses[probe->count++] = (struct guess){ backpack, pins & wiring->light };
}

static void guess(struct probe *probe, enum backpack_id backpack)
{
	probe->guesses[probe->count++] =
		(struct guess){ backpack, backpacks[backpack].wiring.light_active_low };
}

bool probe_backpack(struct i2c_device *device, struct probe *probe)
{
	probe->count = 0;
	if (!find_part(device, &probe->part))
		return false;
	if (probe->part == EXPANDER_MCP23017) {
		guess(probe, BACKPACK_PIPLATE);
	} else if (probe->part == EXPANDER_MCP23008) {
		guess(probe, BACKPACK_WIDEHK);
	} else {
		try_wiring(device, probe, BACKPACK_COMMON);
		try_wiring(device, probe, BACKPACK_MJKDZ);
		try_wiring(device, probe, BACKPACK_LCDPROC);
	}
	return true;
}
