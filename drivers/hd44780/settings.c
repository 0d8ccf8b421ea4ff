/* settings.c - the [hd44780] section: its keys and their values. */
#include "drivers/hd44780/settings.h"

#include <limits.h>
#include <string.h>

#include "drivers/hd44780/geometry.h"
#include "drivers/hd44780/models.h"
#include "drivers/hd44780/pacer.h"
#include "drivers/link/backpack.h"

#define AT(member) offsetof(struct hd44780_settings, member)

#define LINE(line)  KEY_INT, AT(i2c_lines[line]), NULL, 0, UINT8_MAX
#define PIN(signal) KEY_INT, AT(pins[signal]), NULL, 0, UINT16_MAX

/* After a wrong value in one of its own numbers or booleans, LCDd goes on with the default. */
#define LCDD	 .flags = KEY_LENIENT
#define LCDD_HEX .flags = (KEY_LENIENT | KEY_HEX)

#define DAY (24 * 60 * 60)

static const struct choice no_or_yes[] = { { "no", false }, { "yes", true }, { NULL } };

static const struct choice layout_names[] = {
	{ "linear", LAYOUT_LINEAR },
	{ "split", LAYOUT_SPLIT },
	{ "both", LAYOUT_BOTH },
	{ NULL },
};

static const struct choice light_switch_names[] = {
	{ "none", 0 },
	{ "external", LIGHT_EXTERNAL },
	{ "internal", LIGHT_INTERNAL },
	{ "internalCmds", LIGHT_INSTRUCTIONS },
	{ NULL },
};

static const struct key keys[] = {
	{ "ConnectionType", KEY_STRING, AT(connection_type) },

	{ "Module", KEY_CHOICE, AT(module), .choices = module_names },
	{ "Model", KEY_CHOICE, AT(model), "standard", .choices = controller_model_names },
	{ "Size", KEY_SIZE, AT(size) },
	{ "Layout", KEY_CHOICE, AT(layout), .choices = layout_names },
	{ "vspan", KEY_STRING, AT(vspan) },
	{ "RowAddresses", KEY_STRING, AT(row_addresses) },
	{ "ExtendedMode", KEY_BOOL, AT(extended_mode), "no", LCDD },
	{ "LineAddress", KEY_INT, AT(line_address), "0x20", 1, 0x7f, LCDD_HEX },
	{ "CharMap", KEY_STRING, AT(charmap) },
	{ "FontBank", KEY_INT, AT(font_bank), "0", 0, 3, LCDD },
	{ "LastLine", KEY_BOOL, AT(last_line), "yes", LCDD },
	{ "DelayMult", KEY_INT, AT(delay_mult), "1", 1, 100, LCDD },

	{ "Backlight", KEY_UNUSED }, /* its values add up, so it is read and printed below */
	{ "BacklightCmdOn", KEY_INT, AT(light_instructions[true]), NULL, 0, INT_MAX, LCDD_HEX },
	{ "BacklightCmdOff", KEY_INT, AT(light_instructions[false]), NULL, 0, INT_MAX, LCDD_HEX },
	{ "Brightness", KEY_INT, AT(levels[DISPLAY_BRIGHTNESS]), "800", 0, 1000, LCDD },
	{ "OffBrightness", KEY_INT, AT(levels[DISPLAY_OFF_BRIGHTNESS]), "300", 0, 1000, LCDD },

	{ "SelfHeal", KEY_BOOL, AT(self_heal), "yes" },
	{ "ReadBack", KEY_CHOICE, AT(read_back), .choices = no_or_yes, .flags = KEY_OR_BOOL },
	{ "RefreshDisplay", KEY_INT, AT(refresh_display), "0", 0, DAY, LCDD },
	{ "KeepAliveDisplay", KEY_INT, AT(keep_alive_display), "0", 0, DAY, LCDD },
	{ "MaxFrameRate", KEY_INT, AT(max_frame_rate), DEFAULT_FRAME_RATE, 0, 1000 },

	{ "Device", KEY_STRING, AT(device) },
	{ "Port", KEY_INT, AT(port), NULL, 0, UINT16_MAX, LCDD_HEX },
	{ "Backpack", KEY_CHOICE, AT(backpack), .choices = backpack_names },
	{ "Expander", KEY_CHOICE, AT(expander), .choices = expander_names },
	{ "BusSpeed", KEY_INT, AT(bus_speed), NULL, 1000, 3400000 },
	{ "BytesPerWrite", KEY_INT, AT(bytes_per_write), NULL, 1, 4096 },
	{ "BacklightInvert", KEY_CHOICE, AT(backlight_invert), .choices = no_or_yes,
	  .flags = KEY_OR_BOOL | KEY_LENIENT },
	{ "i2c_line_RS", LINE(I2C_LINE_RS), LCDD_HEX },
	{ "i2c_line_RW", LINE(I2C_LINE_RW), LCDD_HEX },
	{ "i2c_line_EN", LINE(I2C_LINE_EN), LCDD_HEX },
	{ "i2c_line_EN2", LINE(I2C_LINE_EN2), .flags = KEY_HEX },
	{ "i2c_line_BL", LINE(I2C_LINE_BL), LCDD_HEX },
	{ "i2c_line_D4", LINE(I2C_LINE_D4), LCDD_HEX },
	{ "i2c_line_D5", LINE(I2C_LINE_D4 + 1), LCDD_HEX },
	{ "i2c_line_D6", LINE(I2C_LINE_D4 + 2), LCDD_HEX },
	{ "i2c_line_D7", LINE(I2C_LINE_D4 + 3), LCDD_HEX },

	{ "Keypad", KEY_BOOL, AT(keypad), "no", LCDD },
	{ "KeyDirect_1", KEY_STRING, AT(key_names[0]), "A" },
	{ "KeyDirect_2", KEY_STRING, AT(key_names[1]), "B" },
	{ "KeyDirect_3", KEY_STRING, AT(key_names[2]), "C" },
	{ "KeyDirect_4", KEY_STRING, AT(key_names[3]), "D" },
	{ "KeyDirect_5", KEY_STRING, AT(key_names[4]), "E" },

	{ "gpiochip", KEY_STRING, AT(gpiochip) },
	{ "BacklightActiveLow", KEY_CHOICE, AT(backlight_active_low), .choices = no_or_yes,
	  .flags = KEY_OR_BOOL },
	{ "pin_RS", PIN(SIGNAL_RS), LCDD },
	{ "pin_RW", PIN(SIGNAL_RW), LCDD },
	{ "pin_EN", PIN(SIGNAL_EN), LCDD },
	{ "pin_EN2", PIN(SIGNAL_EN2), LCDD },
	{ "pin_BL", PIN(SIGNAL_BL), LCDD },
	{ "pin_D0", PIN(SIGNAL_D0) },
	{ "pin_D1", PIN(SIGNAL_D0 + 1) },
	{ "pin_D2", PIN(SIGNAL_D0 + 2) },
	{ "pin_D3", PIN(SIGNAL_D0 + 3) },
	{ "pin_D4", PIN(SIGNAL_D4), LCDD },
	{ "pin_D5", PIN(SIGNAL_D4 + 1), LCDD },
	{ "pin_D6", PIN(SIGNAL_D4 + 2), LCDD },
	{ "pin_D7", PIN(SIGNAL_D4 + 3), LCDD },

	/* LCDd's, for connections that are not here. Pulses always keep the sheets' timings. */
	{ "BacklightDevice", KEY_UNUSED },
	{ "Contrast", KEY_UNUSED },
	{ "DelayBus", KEY_UNUSED },
	{ "File", KEY_UNUSED },
	{ "ftdi_*", KEY_UNUSED },
	{ "KeyMatrix_*", KEY_UNUSED },
	{ "OutputPort", KEY_UNUSED },
	{ "ProductID", KEY_UNUSED },
	{ "Speed", KEY_UNUSED },
	{ "VendorID", KEY_UNUSED },
	{ NULL },
};

static unsigned read_light_switch(const struct ini_section *section, const struct ini_entry *entry)
{
	const struct choice *choice = choice_find(light_switch_names, entry->value);
	bool is_external = false;

	if (choice)
		return (unsigned)choice->value;
	if (!schema_parse_bool(entry->value, &is_external))
		ini_report(section->file, entry->line, INI_MISTAKE,
			   "Backlight cannot be \"%s\": it must be yes, no, external, internal or "
			   "internalCmds; using no",
			   entry->value);
	return is_external ? LIGHT_EXTERNAL : 0;
}

/* The values add up, but a first "no" stands, since LCDd 0.5.9 reads no further. */
static void read_light_switches(struct hd44780_settings *settings,
				const struct ini_section *section)
{
	for (size_t i = 0; i < section->count; i++) {
		if (strcmp(section->entries[i].key, "backlight") != 0)
			continue;
		settings->light_switches |= read_light_switch(section, &section->entries[i]);
		if (!settings->light_switches)
			break;
	}
	if (ini_find(section, "backlight"))
		return;
	if (settings->backpack != UNSET)
		settings->light_switches |= LIGHT_EXTERNAL;
	if (controller_model_dims(settings->model))
		settings->light_switches |= LIGHT_INTERNAL;
}

void hd44780_settings_read(struct hd44780_settings *settings, const struct ini_section *section)
{
	*settings = (struct hd44780_settings){ 0 };
	for (const struct key *key = keys; key->name; key++)
		if (key->type == KEY_INT || key->type == KEY_CHOICE)
			*(int *)(void *)((char *)settings + key->offset) = UNSET;
	schema_read(keys, section, settings);
	read_light_switches(settings, section);
}

void hd44780_settings_print(const struct hd44780_settings *settings, FILE *out)
{
	schema_print(keys, settings, out);
	for (const struct choice *way = light_switch_names; way->name; way++)
		if (way->value ? settings->light_switches & way->value : !settings->light_switches)
			fprintf(out, "Backlight=%s\n", way->name);
}
