/* settings.h - the [hd44780] section: its keys and their values. */
#pragma once

#include "drivers/driver.h"
#include "drivers/link/gpio.h"

/* A number or choice that the file does not give. */
#define UNSET (-1)

enum i2c_line {
	I2C_LINE_RS,
	I2C_LINE_EN,
	I2C_LINE_EN2,
	I2C_LINE_D4, /* and so on, to D7 */
	I2C_LINE_RW = I2C_LINE_D4 + 4,
	I2C_LINE_BL,
	I2C_LINES,
};

/* The ways to switch a backlight, which may be combined. */
enum light_switch {
	LIGHT_EXTERNAL = 1 << 0, /* by a line of the bus */
	LIGHT_INTERNAL = 1 << 1, /* by the model's own brightness */
	LIGHT_INSTRUCTIONS = 1 << 2,
};

/* The keys' values. Defaults that depend on other keys are filled in as they become known. */
struct hd44780_settings {
	const char *connection_type;
	int module, model, layout;
	struct size size;
	const char *vspan, *row_addresses, *charmap;
	bool extended_mode, last_line;
	int line_address, font_bank, delay_mult;

	unsigned light_switches;
	int light_instructions[2];
	int levels[DISPLAY_LEVELS];

	bool self_heal;
	int read_back, refresh_display, keep_alive_display, max_frame_rate;
	bool keypad;
	const char *key_names[BUS_KEYS];

	const char *device;
	int port, backpack, expander, bus_speed, bytes_per_write, backlight_invert;
	int i2c_lines[I2C_LINES];

	const char *gpiochip;
	int pins[SIGNALS];
	int backlight_active_low;
};

/* Reads the keys, each on its own. Problems go to ini_report(). */
void hd44780_settings_read(struct hd44780_settings *settings, const struct ini_section *section);

/* Prints those in force, as the lines of a section. */
void hd44780_settings_print(const struct hd44780_settings *settings, FILE *out);

static inline void default_to(int *setting, int value)
{
	if (*setting == UNSET)
		*setting = value;
}
