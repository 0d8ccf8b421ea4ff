/* settings.c - the keys of [hd44780] that every link shares, and their values. */
#include "drivers/hd44780/settings.h"

#include <limits.h>
#include <string.h>

#include "drivers/charset/rom.h"
#include "drivers/hd44780/geometry.h"
#include "drivers/hd44780/models.h"
#include "drivers/hd44780/st703x.h"

#define AT(member) offsetof(struct hd44780_settings, member)

/* After a wrong value in one of its own numbers or booleans, LCDd goes on with the default. */
#define LCDD	 .flags = KEY_LENIENT
#define LCDD_HEX .flags = (KEY_LENIENT | KEY_HEX)

#define DAY (24 * 60 * 60)

static const struct text_choice layout_names[] = {
	{ "linear", LAYOUT_LINEAR },
	{ "split", LAYOUT_SPLIT },
	{ "both", LAYOUT_BOTH },
	{ NULL },
};

static const struct text_choice supply_names[] = {
	{ "3.3", ST703X_3V3 },
	{ "3.3V", ST703X_3V3 },
	{ "3V3", ST703X_3V3 },
	{ "5", ST703X_5V },
	{ "5.0", ST703X_5V },
	{ "5V", ST703X_5V },
	{ NULL },
};

static const struct text_choice backlight_method_names[] = {
	{ "none", 0 },
	{ "external", BACKLIGHT_EXTERNAL },
	{ "internal", BACKLIGHT_INTERNAL },
	{ "internalCmds", BACKLIGHT_INSTRUCTIONS },
	{ NULL },
};

const struct schema_key hd44780_keys[] = {
	{ "ConnectionType", KEY_STRING, AT(connection_type) },

	{ "Module", KEY_UNUSED }, /* it gives other keys their defaults, so it is read first */
	{ "Model", KEY_CHOICE, AT(model), "standard", .choices = controller_model_names },
	{ "Size", KEY_SIZE, AT(size), "20x4" },
	{ "Layout", KEY_CHOICE, AT(layout), .choices = layout_names },
	{ "vspan", KEY_STRING, AT(vspan) },
	{ "RowAddresses", KEY_STRING, AT(row_addresses) },
	{ "ExtendedMode", KEY_BOOL, AT(extended_mode), "no", LCDD },
	{ "LineAddress", KEY_INT, AT(line_address), "0x20", 1, 0x7f, LCDD_HEX },
	{ "CharMap", KEY_STRING, AT(charmap) },
	{ "FontBank", KEY_INT, AT(font_bank), "0", 0, 3, LCDD },
	{ "GlyphSlots", KEY_INT, AT(glyph_slots), NULL, 0, CGRAM_SLOTS },
	{ "Supply", KEY_CHOICE, AT(supply), .choices = supply_names },
	{ "LastLine", KEY_BOOL, AT(last_line), "yes", LCDD },
	{ "DelayMult", KEY_INT, AT(delay_mult), "1", 1, 100, LCDD },

	{ "Backlight", KEY_UNUSED }, /* its values add up, so it is read and printed below */
	{ "BacklightCmdOn", KEY_INT, AT(light_instructions[true]), NULL, 0, INT_MAX, LCDD_HEX },
	{ "BacklightCmdOff", KEY_INT, AT(light_instructions[false]), NULL, 0, INT_MAX, LCDD_HEX },
	{ "Brightness", KEY_INT, AT(levels[DISPLAY_BRIGHTNESS]), "800", 0, 1000, LCDD },
	{ "OffBrightness", KEY_INT, AT(levels[DISPLAY_OFF_BRIGHTNESS]), "300", 0, 1000, LCDD },

	{ "SelfHeal", KEY_BOOL, AT(self_heal), "yes" },
	{ "RefreshDisplay", KEY_INT, AT(refresh_display), "0", 0, DAY, LCDD },
	{ "KeepAliveDisplay", KEY_INT, AT(keep_alive_display), "0", 0, DAY, LCDD },
	{ "MaxFrameRate", KEY_INT, AT(max_frame_rate), PANEL_FRAME_RATE, 0, 1000 },

	{ "Keypad", KEY_BOOL, AT(keypad), "no", LCDD },
	{ "KeyDirect_1", KEY_STRING, AT(key_names[0]), "A" },
	{ "KeyDirect_2", KEY_STRING, AT(key_names[1]), "B" },
	{ "KeyDirect_3", KEY_STRING, AT(key_names[2]), "C" },
	{ "KeyDirect_4", KEY_STRING, AT(key_names[3]), "D" },
	{ "KeyDirect_5", KEY_STRING, AT(key_names[4]), "E" },
	{ "KeyMatrix_*", KEY_UNUSED }, /* read and printed below */

	/* LCDd's, for links that are not here. Pulses always keep the sheets' timings. */
	{ "BacklightDevice", KEY_UNUSED },
	{ "DelayBus", KEY_UNUSED },
	{ "File", KEY_UNUSED },
	{ "ftdi_*", KEY_UNUSED },
	{ "ProductID", KEY_UNUSED },
	{ "VendorID", KEY_UNUSED },
	{ NULL },
};

const struct schema_key hd44780_contrast_keys[] = {
	{ "Contrast", KEY_INT, AT(levels[DISPLAY_CONTRAST]), NULL, 0, 1000, LCDD },
	{ NULL },
};

/* LCDd's names for the first rows of a key matrix. */
static const char matrix_names[][LINK_KEY_COLUMNS][2] = {
	{ "1", "2", "3", "A", "E" },
	{ "4", "5", "6", "B", "F" },
	{ "7", "8", "9", "C", "G" },
	{ "*", "0", "#", "D", "H" },
};

#define MATRIX_KEY_SIZE 40

/* Writes the name of a matrix key's config key, and returns its default value or NULL. */
static const char *matrix_key(size_t key, char name[MATRIX_KEY_SIZE])
{
	size_t col = key % LINK_KEY_COLUMNS, row = key / LINK_KEY_COLUMNS - 1;

	snprintf(name, MATRIX_KEY_SIZE, "KeyMatrix_%zu_%zu", col + 1, row + 1);
	return row < ARRAY_SIZE(matrix_names) ? matrix_names[row][col] : NULL;
}

static void read_matrix(struct hd44780_settings *settings, const struct ini_section *section)
{
	for (size_t key = LINK_KEY_MATRIX(1, 1); key < LINK_KEYS; key++) {
		char name[MATRIX_KEY_SIZE];
		const char *fallback = matrix_key(key, name);
		const struct ini_entry *entry = ini_find(section, name);

		settings->key_names[key] = entry ? entry->value : fallback;
	}
}

static void print_matrix(const struct hd44780_settings *settings, FILE *out)
{
	for (size_t key = LINK_KEY_MATRIX(1, 1); key < LINK_KEYS; key++) {
		char name[MATRIX_KEY_SIZE];
		const struct schema_key row[] = { { name, KEY_STRING }, { NULL } };

		if (settings->key_names[key] != matrix_key(key, name))
			schema_print(row, &settings->key_names[key], out);
	}
}

static unsigned read_backlight_method(const struct ini_section *section,
				      const struct ini_entry *entry)
{
	const struct text_choice *choice = text_choice_find(backlight_method_names, entry->value);
	bool is_external = false;

	if (choice)
		return (unsigned)choice->value;
	if (!text_choice_bool(entry->value, &is_external))
		ini_report(section->file, entry->line, INI_MISTAKE,
			   "Backlight cannot be \"%s\": it must be yes, no, external, internal or "
			   "internalCmds; using no",
			   entry->value);
	return is_external ? BACKLIGHT_EXTERNAL : 0;
}

/* The values add up, but a first "no" stands, since LCDd 0.5.9 reads no further. */
static void read_backlight_methods(struct hd44780_settings *settings,
				   const struct ini_section *section)
{
	for (size_t i = 0; i < section->count; i++) {
		if (strcmp(section->entries[i].key, "backlight") != 0)
			continue;
		settings->backlight_methods |= read_backlight_method(section, &section->entries[i]);
		if (!settings->backlight_methods)
			break;
	}
	if (ini_find(section, "backlight"))
		return;
	if (ini_find(section, "backpack"))
		settings->backlight_methods |= BACKLIGHT_EXTERNAL;
	if (controller_models[settings->model]->dims)
		settings->backlight_methods |= BACKLIGHT_INTERNAL;
}

void hd44780_read_keys(const struct schema_key *keys, const struct ini_section *section,
		       void *settings)
{
	for (const struct schema_key *key = keys; key->name; key++)
		if (key->type == KEY_INT || key->type == KEY_CHOICE)
			*(int *)(void *)((char *)settings + key->offset) = UNSET;
	schema_read_part(keys, section, settings);
}

void hd44780_settings_read(struct hd44780_settings *settings, const struct ini_section *section)
{
	*settings = (struct hd44780_settings){ .levels[DISPLAY_CONTRAST] = UNSET };
	hd44780_read_keys(hd44780_keys, section, settings);
	read_backlight_methods(settings, section);
	read_matrix(settings, section);
}

void hd44780_settings_print(const struct hd44780_settings *settings, FILE *out)
{
	schema_print(hd44780_keys, settings, out);
	schema_print(hd44780_contrast_keys, settings, out);
	print_matrix(settings, out);
	for (const struct text_choice *way = backlight_method_names; way->name; way++)
		if (way->value ? settings->backlight_methods & way->value
			       : !settings->backlight_methods)
			fprintf(out, "Backlight=%s\n", way->name);
}
