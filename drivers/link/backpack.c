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
		  .data = { PIN(4), PIN(3), PIN(2), PIN(1) }, .light_active_low = true,
		  .red = PIN(6), .green = PIN(7),
		  /* Select, up, down, left and right, as LCDd numbers them. */
		  .keys = { PIN(0), PIN(3), PIN(2), PIN(4), PIN(1) } },
	},
};

const struct text_choice backpack_names[] = {
	{ "common", BACKPACK_COMMON },	 { "ywrobot", BACKPACK_COMMON },
	{ "dfrobot", BACKPACK_COMMON },	 { "sainsmart", BACKPACK_COMMON },
	{ "funduino", BACKPACK_COMMON }, { "sydz", BACKPACK_COMMON },
	{ "lcm1602", BACKPACK_LCM1602 }, { "mjkdz", BACKPACK_MJKDZ },
	{ "gy-i2clcd", BACKPACK_MJKDZ }, { "lcdproc", BACKPACK_LCDPROC },
	{ "lcdxio", BACKPACK_LCDPROC },	 { "adafruit", BACKPACK_ADAFRUIT },
	{ "widehk", BACKPACK_WIDEHK },	 { "jeelabs", BACKPACK_JEELABS },
	{ "piplate", BACKPACK_PIPLATE }, { NULL },
};

const struct text_choice expander_names[] = {
	{ "pcf8574", EXPANDER_PCF8574 },   { "pcf8574a", EXPANDER_PCF8574 },
	{ "pca9554", EXPANDER_PCA9554 },   { "pca9554a", EXPANDER_PCA9554 },
	{ "mcp23008", EXPANDER_MCP23008 }, { NULL },
};

static const char *const line_keys[I2C_LINES] = {
	"i2c_line_RS", "i2c_line_EN", "i2c_line_EN2", "i2c_line_D4", "i2c_line_D5",
	"i2c_line_D6", "i2c_line_D7", "i2c_line_RW",  "i2c_line_BL",
};

static void report_missing_line(const struct ini_section *section, int line)
{
	ini_report(section->file, ini_line(section, line_keys[line]), INI_ERROR,
		   "%s must be set to the mask of an expander pin, such as 0x02%s", line_keys[line],
		   line == I2C_LINE_EN2 ? ", since this panel has two controllers" : "");
}

/* The panel can do without RW and the backlight, so for those a shared pin is no error. */
static void report_shared_pin(const struct ini_section *section, int line, int other,
			      bool was_given)
{
	unsigned where = ini_line(section, line_keys[was_given ? line : other]);

	if (line < I2C_LINE_RW)
		ini_report(section->file, where, INI_ERROR,
			   "%s and %s are the same pin; each must be the mask of its own",
			   line_keys[other], line_keys[line]);
	else if (was_given)
		ini_report(section->file, where, INI_WARNING,
			   "%s is the same pin as %s, which keeps it", line_keys[line],
			   line_keys[other]);
}

void backpack_rewire(struct backpack_wiring *wiring, int lines[I2C_LINES],
		     const struct link_request *request)
{
	uint8_t *const masks[I2C_LINES] = {
		&wiring->rs,	  &wiring->enable[0], &wiring->enable[1],
		&wiring->data[0], &wiring->data[1],   &wiring->data[2],
		&wiring->data[3], &wiring->rw,	      &wiring->light,
	};

	for (int line = 0; line < I2C_LINES; line++) {
		bool was_given = lines[line] != UNSET;

		if (line == I2C_LINE_EN2 && request->controllers == 1) {
			lines[line] = UNSET;
			continue;
		}
		default_to(&lines[line], *masks[line]);
		if (!lines[line] && line < I2C_LINE_RW)
			report_missing_line(request->section, line);
		for (int other = 0; other < line; other++) {
			if (lines[line] & *masks[other])
				report_shared_pin(request->section, line, other, was_given);
			lines[line] &= ~*masks[other];
		}
		*masks[line] = (uint8_t)lines[line];
	}
}

uint8_t backpack_data_pins(const struct backpack_wiring *wiring, uint8_t value)
{
	uint8_t pins = 0;

	for (int bit = 0; bit < 4; bit++)
		if (value & 0x10 << bit)
			pins |= wiring->data[bit];
	return pins;
}

uint8_t backpack_nibble(const struct backpack_wiring *wiring, uint8_t pins)
{
	uint8_t nibble = 0;

	for (int bit = 0; bit < 4; bit++)
		if (pins & wiring->data[bit])
			nibble |= 1U << bit;
	return nibble;
}
