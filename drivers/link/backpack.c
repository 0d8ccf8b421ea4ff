/* backpack.c - the I2C boards that are sold with panels, and how each is wired. */
#include "drivers/link/backpack.h"

#define PIN(number) (1U << (number))

const struct backpack backpacks[BACKPACKS] = {
	[BACKPACK_COMMON] = {
		EXPANDER_PCF8574, 0x27,
		{ .rs = PIN(0), .rw = PIN(1), .enable = { PIN(2) }, .light = PIN(3),
		  .data = { PIN(4), PIN(5), PIN(6), PIN(7) } },
	},
	[BACKPACK_LCM1602] = {
		EXPANDER_PCF8574, 0x27,
		{ .rs = PIN(0), .rw = PIN(1), .enable = { PIN(2) }, .light = PIN(3),
		  .data = { PIN(4), PIN(5), PIN(6), PIN(7) }, .light_active_low = true },
	},
	[BACKPACK_MJKDZ] = {
		EXPANDER_PCF8574, 0x20,
		{ .rs = PIN(6), .rw = PIN(5), .enable = { PIN(4) }, .light = PIN(7),
		  .data = { PIN(0), PIN(1), PIN(2), PIN(3) }, .light_active_low = true },
	},
	[BACKPACK_LCDPROC] = {
		EXPANDER_PCF8574, 0x20,
		{ .rs = PIN(4), .rw = PIN(5), .enable = { PIN(6) }, .light = PIN(7),
		  .data = { PIN(0), PIN(1), PIN(2), PIN(3) }, .light_active_low = true },
	},
	[BACKPACK_ADAFRUIT] = {
		EXPANDER_MCP23008, 0x20,
		{ .rs = PIN(1), .enable = { PIN(2) }, .light = PIN(7),
		  .data = { PIN(3), PIN(4), PIN(5), PIN(6) } },
	},
	[BACKPACK_WIDEHK] = {
		EXPANDER_MCP23008, 0x20,
		{ .rs = PIN(4), .rw = PIN(5), .enable = { PIN(7) }, .light = PIN(6),
		  .data = { PIN(0), PIN(1), PIN(2), PIN(3) } },
	},
	[BACKPACK_JEELABS] = {
		EXPANDER_MCP23008, 0x24,
		{ .rs = PIN(4), .enable = { PIN(6) }, .light = PIN(7),
		  .data = { PIN(0), PIN(1), PIN(2), PIN(3) } },
	},
	[BACKPACK_PIPLATE] = {
		EXPANDER_MCP23017, 0x20,
		{ .rs = PIN(7), .rw = PIN(6), .enable = { PIN(5) }, .light = PIN(0),
		  .data = { PIN(4), PIN(3), PIN(2), PIN(1) }, .light_active_low = true },
	},
};

const struct choice backpack_names[] = {
	{ "common", BACKPACK_COMMON },	 { "ywrobot", BACKPACK_COMMON },
	{ "dfrobot", BACKPACK_COMMON },	 { "sainsmart", BACKPACK_COMMON },
	{ "funduino", BACKPACK_COMMON }, { "sydz", BACKPACK_COMMON },
	{ "lcm1602", BACKPACK_LCM1602 }, { "mjkdz", BACKPACK_MJKDZ },
	{ "gy-i2clcd", BACKPACK_MJKDZ }, { "lcdproc", BACKPACK_LCDPROC },
	{ "lcdxio", BACKPACK_LCDPROC },	 { "adafruit", BACKPACK_ADAFRUIT },
	{ "widehk", BACKPACK_WIDEHK },	 { "jeelabs", BACKPACK_JEELABS },
	{ "piplate", BACKPACK_PIPLATE }, { NULL },
};

const struct choice expander_names[] = {
	{ "pcf8574", EXPANDER_PCF8574 },   { "pcf8574a", EXPANDER_PCF8574 },
	{ "pca9554", EXPANDER_PCA9554 },   { "pca9554a", EXPANDER_PCA9554 },
	{ "mcp23008", EXPANDER_MCP23008 }, { NULL },
};

uint8_t wiring_data_pins(const struct wiring *wiring, uint8_t value)
{
	uint8_t pins = 0;

	for (int bit = 0; bit < 4; bit++)
		if (value & 0x10 << bit)
			pins |= wiring->data[bit];
	return pins;
}

uint8_t wiring_nibble(const struct wiring *wiring, uint8_t pins)
{
	uint8_t nibble = 0;

	for (int bit = 0; bit < 4; bit++)
		if (pins & wiring->data[bit])
			nibble |= 1U << bit;
	return nibble;
}
