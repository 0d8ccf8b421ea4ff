/* probe.c - finds out, by writing and reading back, what backpack is at an I2C address. */
#include "drivers/link/probe.h"

#define PCA9554_INPUT	  0x00
#define PCA9554_OUTPUT	  0x01
#define PCA9554_DIRECTION 0x03

#define NO_ANSWER (-1)

/* For each kind, a register that does no harm, and that the kinds after it lack. */
static const struct probe_register {
	enum expander_part part;
	uint8_t address;
} scratch_registers[] = {
	{ EXPANDER_MCP23017, 0x0c }, /* GPPUA */
	{ EXPANDER_MCP23008, 0x04 }, /* INTCON */
	{ EXPANDER_PCA9554, 0x02 },  /* polarity */
};

static bool write_register(struct i2c_device *device, uint8_t address, uint8_t value)
{
	struct fault ignored;

	return device->ops->write(device, (const uint8_t[]){ address, value }, 2, &ignored) == 0;
}

/* Writes a byte and reads one. The first is a PCF8574's pins, or else a register's address. */
static int write_and_read(struct i2c_device *device, uint8_t byte)
{
	struct fault ignored;

	if (device->ops->write(device, &byte, 1, &ignored) ||
	    device->ops->read(device, &byte, &ignored))
		return NO_ANSWER;
	return byte;
}

static bool register_keeps(struct i2c_device *device, uint8_t address, uint8_t value)
{
	return write_register(device, address, value) && write_and_read(device, address) == value;
}

bool probe_expander(struct i2c_device *device, enum expander_part *part)
{
	int pins = write_and_read(device, 0x00);

	/* A controller that speaks I2C itself takes that write, and refuses the read. */
	if (pins == NO_ANSWER)
		return false;
	*part = EXPANDER_PCF8574;
	/* An OLED may pass the first two, with its status and its RAM. */
	if (pins == 0 && write_and_read(device, 0xff) > 0 && write_and_read(device, 0x01) == 0x01)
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
static int read_pins(struct i2c_device *device, enum expander_part part, uint8_t low_pins)
{
	if (part == EXPANDER_PCF8574)
		return write_and_read(device, (uint8_t)~low_pins);
	if (!write_register(device, PCA9554_OUTPUT, 0x00) ||
	    !write_register(device, PCA9554_DIRECTION, (uint8_t)~low_pins))
		return NO_ANSWER;
	return write_and_read(device, PCA9554_INPUT);
}

/*
 * With every pin high the panel is being read, and drives its data pins; with
 * E low it lets go of them. The backlight's transistor holds its own pin low if
 * it is the kind that a high level turns on.
 */
bool probe_wiring(struct i2c_device *device, enum expander_part part, enum backpack_id backpack,
		  struct backpack_wiring *wiring)
{
	uint8_t floating;
	int pins;

	*wiring = backpacks[backpack].wiring;
	if (backpacks[backpack].part != EXPANDER_PCF8574)
		return part == backpacks[backpack].part;
	if (part != EXPANDER_PCF8574 && part != EXPANDER_PCA9554)
		return false;
	floating = backpack_data_pins(wiring, 0xff) | wiring->rs | wiring->rw;
	pins = read_pins(device, part, wiring->enable[0]);
	wiring->light_active_low = pins & wiring->light;
	return pins != NO_ANSWER && (pins & floating) == floating;
}
