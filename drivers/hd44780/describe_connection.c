/* describe_connection.c - works out, from the keys, how the panel is connected. */
#include <string.h>

#include "drivers/hd44780/describe.h"

/* LCDd's Port holds an address and a flag, and by default a parallel port's number. */
#define PORT_ADDRESS 0x7f
#define PORT_PCA9554 0x80
#define PORT_DEFAULT 0x378

#define TYPES_HERE "i2c, piplate, gpiod, gpio and raspberrypi"

enum connection_type {
	TYPE_I2C,
	TYPE_PIPLATE,
	TYPE_GPIOD,
	TYPE_SYSFS,
	TYPE_RASPBERRY_PI,
};

static const struct choice type_names[] = {
	{ "i2c", TYPE_I2C },
	{ "piplate", TYPE_PIPLATE },
	{ "gpiod", TYPE_GPIOD },
	{ "gpio", TYPE_SYSFS },
	{ "ugpio", TYPE_SYSFS },
	{ "raspberrypi", TYPE_RASPBERRY_PI },
	{ NULL },
};

static const char *const line_keys[I2C_LINES] = {
	"i2c_line_RS", "i2c_line_EN", "i2c_line_EN2", "i2c_line_D4", "i2c_line_D5",
	"i2c_line_D6", "i2c_line_D7", "i2c_line_RW",  "i2c_line_BL",
};

static const struct pin {
	const char *key;
	int on_pi; /* LCDd's default for ConnectionType=raspberrypi */
} pins[SIGNALS] = {
	{ "pin_EN", 8 },     { "pin_EN2", 22 },	  { "pin_RS", 7 },     { "pin_RW", UNSET },
	{ "pin_D0", UNSET }, { "pin_D1", UNSET }, { "pin_D2", UNSET }, { "pin_D3", UNSET },
	{ "pin_D4", 25 },    { "pin_D5", 24 },	  { "pin_D6", 23 },    { "pin_D7", 18 },
	{ "pin_BL", 17 },
};

static bool has_two_controllers(const struct panel_settings *panel)
{
	return geometry_controllers(&panel->face.geometry) == 2;
}

/* I2C */

static void default_lines(int lines[I2C_LINES], const struct wiring *wiring)
{
	default_to(&lines[I2C_LINE_RS], wiring->rs);
	default_to(&lines[I2C_LINE_EN], wiring->enable[0]);
	default_to(&lines[I2C_LINE_RW], wiring->rw);
	default_to(&lines[I2C_LINE_BL], wiring->light);
	for (int bit = 0; bit < 4; bit++)
		default_to(&lines[I2C_LINE_D4 + bit], wiring->data[bit]);
}

static void report_missing_line(const struct ini_section *section, int line)
{
	ini_report(section->file, ini_line(section, line_keys[line]), INI_ERROR,
		   "%s must be set to the mask of an expander pin, such as 0x02%s", line_keys[line],
		   line == I2C_LINE_EN2 ? ", since this panel has two controllers" : "");
}

/* The panel can do without RW and the backlight, so they give way to the lines before them. */
static void settle_clash(int lines[I2C_LINES], const struct ini_section *section, int line,
			 int other, bool was_given)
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
	lines[line] &= ~lines[other];
}

static void resolve_lines(int lines[I2C_LINES], const struct ini_section *section,
			  const struct wiring *preset, bool two_controllers)
{
	int given[I2C_LINES];

	if (!two_controllers)
		lines[I2C_LINE_EN2] = UNSET;
	memcpy(given, lines, sizeof(given));
	default_lines(lines, preset);
	for (int line = 0; line < I2C_LINES; line++) {
		bool is_needed = line == I2C_LINE_EN2 ? two_controllers : line < I2C_LINE_RW;

		if (lines[line] <= 0 && is_needed)
			report_missing_line(section, line);
		for (int other = 0; other < line && lines[line] > 0; other++)
			if (lines[other] > 0 && lines[line] & lines[other])
				settle_clash(lines, section, line, other, given[line] != UNSET);
	}
}

static struct wiring describe_wiring(struct hd44780_settings *settings,
				     const struct ini_section *section,
				     const struct panel_settings *panel,
				     const struct wiring *preset)
{
	int *lines = settings->i2c_lines;
	/* LCDd holds the pin of an unswitched backlight high, and files rely on that. */
	bool is_held_high = !panel->switches_light && settings->backpack == UNSET;

	resolve_lines(lines, section, preset, has_two_controllers(panel));
	default_to(&settings->backlight_invert, !preset->light_active_low);
	return (struct wiring){
		.rs = lines[I2C_LINE_RS],
		.rw = lines[I2C_LINE_RW],
		.enable = { lines[I2C_LINE_EN], MAX(lines[I2C_LINE_EN2], 0) },
		.light = lines[I2C_LINE_BL],
		.data = { lines[I2C_LINE_D4], lines[I2C_LINE_D4 + 1], lines[I2C_LINE_D4 + 2],
			  lines[I2C_LINE_D4 + 3] },
		.light_active_low = !settings->backlight_invert && !is_held_high,
	};
}

static void describe_backpack(struct hd44780_settings *settings, const struct ini_section *section,
			      const struct panel_settings *panel,
			      struct expander_settings *expander)
{
	bool has_preset = settings->backpack != UNSET;
	const struct backpack *preset =
		&backpacks[has_preset ? settings->backpack : BACKPACK_LCDPROC];

	if (!settings->device)
		settings->device = "/dev/i2c-0";
	default_to(&settings->port, has_preset ? preset->address : PORT_DEFAULT);
	if (preset->part == EXPANDER_PCF8574 && settings->port & PORT_PCA9554)
		default_to(&settings->expander, EXPANDER_PCA9554);
	default_to(&settings->expander, preset->part);
	expander->part = settings->expander;
	expander->wiring = describe_wiring(settings, section, panel, &preset->wiring);
}

/* Its wiring is fixed, so LCDd ignores the keys for that, and so do we. */
static void describe_plate(struct hd44780_settings *settings, const struct ini_section *section,
			   struct panel_settings *panel, struct expander_settings *expander)
{
	const struct backpack *plate = &backpacks[BACKPACK_PIPLATE];

	if (!settings->device)
		settings->device = "/dev/i2c-1";
	default_to(&settings->port, plate->address);
	expander->part = plate->part;
	expander->wiring = plate->wiring;
	if (settings->keypad)
		memcpy(panel->key_names, settings->key_names, sizeof(panel->key_names));
	if (has_two_controllers(panel))
		ini_report(section->file, ini_line(section, "size"), INI_ERROR,
			   "the plate has one enable line, and this panel needs two; check Size");
}

static void describe_i2c(struct hd44780_settings *settings, const struct ini_section *section,
			 bool is_plate, struct panel_settings *panel, struct connection *connection)
{
	const struct ini_entry *port = ini_find(section, "port");

	if (is_plate)
		describe_plate(settings, section, panel, &connection->expander);
	else
		describe_backpack(settings, section, panel, &connection->expander);
	default_to(&settings->read_back, panel->may_read);
	connection->is_i2c = true;
	connection->expander.states_per_write = (size_t)MAX(settings->bytes_per_write, 0);
	connection->i2c = (struct i2c_settings){
		.device = settings->device,
		.address = settings->port & PORT_ADDRESS,
		.address_was_decimal = port && port->value[0] != '0',
		.hz = (unsigned)MAX(settings->bus_speed, 0),
	};
}

/* GPIO */

static bool pin_is_needed(const struct hd44780_settings *settings,
			  const struct panel_settings *panel, int signal)
{
	const int *low_data = settings->pins + SIGNAL_D0;

	if (signal >= SIGNAL_D0 && signal < SIGNAL_D4)
		return MAX(MAX(low_data[0], low_data[1]), MAX(low_data[2], low_data[3])) != UNSET;
	if (signal == SIGNAL_EN2)
		return has_two_controllers(panel);
	if (signal == SIGNAL_RW)
		return settings->read_back;
	return signal != SIGNAL_BL;
}

static const char *why_needed(int signal)
{
	if (signal >= SIGNAL_D0 && signal < SIGNAL_D4)
		return ", since an 8-bit bus needs all of pin_D0 to pin_D3";
	if (signal == SIGNAL_EN2)
		return ", since this panel has two controllers";
	return signal == SIGNAL_RW ? ", since ReadBack is on" : "";
}

static void check_pins(struct hd44780_settings *settings, const struct ini_section *section,
		       const struct panel_settings *panel)
{
	for (int signal = 0; signal < SIGNALS; signal++) {
		unsigned line = ini_line(section, pins[signal].key);
		int *pin = &settings->pins[signal];

		if (*pin == UNSET && pin_is_needed(settings, panel, signal))
			ini_report(section->file, line, INI_ERROR,
				   "%s must be set to a GPIO line%s", pins[signal].key,
				   why_needed(signal));
		for (int other = 0; other < signal && *pin != UNSET; other++) {
			if (*pin != settings->pins[other])
				continue;
			ini_report(section->file, line,
				   signal == SIGNAL_BL ? INI_MISTAKE : INI_ERROR,
				   "%s and %s are both line %d; each must have its own",
				   pins[other].key, pins[signal].key, *pin);
			*pin = UNSET;
		}
	}
}

static void describe_gpio(struct hd44780_settings *settings, const struct ini_section *section,
			  enum connection_type type, const struct panel_settings *panel,
			  struct parallel_settings *parallel)
{
	for (int signal = 0; signal < SIGNALS && type == TYPE_RASPBERRY_PI; signal++)
		default_to(&settings->pins[signal], pins[signal].on_pi);
	if (!has_two_controllers(panel))
		settings->pins[SIGNAL_EN2] = UNSET;
	if (!panel->switches_light)
		settings->pins[SIGNAL_BL] = UNSET;
	/* A 5 V panel that is read drives 5 V into the pins. */
	default_to(&settings->read_back, false);
	default_to(&settings->backlight_active_low, false);
	check_pins(settings, section, panel);

	*parallel = (struct parallel_settings){
		.chip = settings->gpiochip,
		.sysfs = type == TYPE_SYSFS && !settings->gpiochip ? "/sys" : NULL,
		.light_active_low = settings->backlight_active_low,
		.may_read = settings->read_back,
		.delay_factor = settings->delay_mult,
	};
	memcpy(parallel->pins, settings->pins, sizeof(parallel->pins));
}

static const struct choice *find_type(struct hd44780_settings *settings,
				      const struct ini_section *section)
{
	unsigned line = ini_line(section, "connectiontype");
	const struct choice *type;

	if (!settings->connection_type && settings->backpack != UNSET)
		settings->connection_type = "i2c";
	if (!settings->connection_type) {
		ini_report(section->file, line, INI_ERROR,
			   "[%s] needs a ConnectionType: glyphd lacks LCDd's default, 4bit on a "
			   "parallel port, and has " TYPES_HERE,
			   section->name);
		return NULL;
	}
	type = choice_find(type_names, settings->connection_type);
	if (type)
		settings->connection_type = choice_name(type_names, type->value);
	else
		ini_report(
			section->file, line, INI_ERROR,
			"ConnectionType cannot be \"%s\": glyphd lacks that type, and has " TYPES_HERE,
			settings->connection_type);
	return type;
}

void describe_connection(struct hd44780_settings *settings, const struct ini_section *section,
			 struct panel_settings *panel, struct connection *connection)
{
	const struct choice *type = find_type(settings, section);

	*connection = (struct connection){ 0 };
	if (!type)
		return;
	if (type->value == TYPE_I2C || type->value == TYPE_PIPLATE)
		describe_i2c(settings, section,
			     type->value == TYPE_PIPLATE || settings->backpack == BACKPACK_PIPLATE,
			     panel, connection);
	else
		describe_gpio(settings, section, type->value, panel, &connection->parallel);
	panel->may_read = settings->read_back;
	/* It may be a Winstar OLED by no name, and on GPIO an address costs next to nothing. */
	panel->doubts_line_ends = !connection->is_i2c && settings->module == UNSET;
}
