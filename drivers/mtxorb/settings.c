/* settings.c - the keys of [MtxOrb], and what each Type can do. */
#include "drivers/mtxorb/settings.h"

#include "drivers/mtxorb/commands.h"

#define BACKPACK_MAX_COLS 20

enum {
	TYPE_LCD,
	TYPE_LKD,
	TYPE_VFD,
	TYPE_VKD,
	TYPE_ADAFRUIT,
};

static const struct text_choice type_names[] = {
	{ "lcd", TYPE_LCD }, { "lkd", TYPE_LKD },	    { "vfd", TYPE_VFD },
	{ "vkd", TYPE_VKD }, { "adafruit", TYPE_ADAFRUIT }, { NULL },
};

static const struct mtxorb_type types[] = {
	[TYPE_LCD] = { false, false, 1, MTXORB_BRIGHTNESS, 255, 19200, 480 },
	[TYPE_LKD] = { false, false, 6, MTXORB_BRIGHTNESS, 255, 19200, 480 },
	[TYPE_VFD] = { true, false, 1, MTXORB_BRIGHTNESS, 255, 19200, 480 },
	[TYPE_VKD] = { true, false, 6, MTXORB_VFD_BRIGHTNESS, 3, 19200, 480 },
	[TYPE_ADAFRUIT] = { false, true, 4, MTXORB_BRIGHTNESS, 255, 9600, 800 },
};

#define AT(member) offsetof(struct mtxorb_settings, member)

static const struct schema_key keys[] = {
	{ "Device", KEY_STRING, AT(panel.device), "/dev/lcd" },
	{ "Size", KEY_SIZE, AT(panel.size), "20x4", .flags = KEY_LENIENT },
	{ "Type", KEY_CHOICE, AT(type_number), "lcd", .choices = type_names },
	{ "Speed", KEY_INT, AT(speed), NULL, 300, 1000000, .flags = KEY_LENIENT },
	{ "Contrast", KEY_INT, AT(levels[DISPLAY_CONTRAST]), NULL, 0, 1000, .flags = KEY_LENIENT },
	{ "hasAdjustableBacklight", KEY_BOOL, AT(dims), "yes", .flags = KEY_LENIENT },
	{ "Brightness", KEY_INT, AT(levels[DISPLAY_BRIGHTNESS]), "1000", 0, 1000,
	  .flags = KEY_LENIENT },
	{ "OffBrightness", KEY_INT, AT(levels[DISPLAY_OFF_BRIGHTNESS]), "0", 0, 1000,
	  .flags = KEY_LENIENT },
	{ "Color", KEY_CUSTOM, AT(color), .syntax = &color_key_syntax },
	{ "CharMap", KEY_STRING, AT(panel.charmap), "a00" },
	{ "SelfHeal", KEY_BOOL, AT(panel.self_heal), "yes" },
	{ "keypad_test_mode", KEY_BOOL, AT(tests_keys), "no", .flags = KEY_LENIENT },
	{ "KeyMap_*", KEY_UNUSED }, /* read and printed below */
	{ "File", KEY_UNUSED },
	{ NULL },
};

/* A table of one row, for the name of the key with that number. */
struct mtxorb_key_map {
	char name[sizeof("KeyMap_A")];
	struct schema_key rows[2];
};

static const struct schema_key *key_map(struct mtxorb_key_map *map, int key)
{
	*map = (struct mtxorb_key_map){ "KeyMap_A", { { map->name, KEY_STRING } } };
	map->name[sizeof(map->name) - 2] = (char)('A' + key);
	return map->rows;
}

static void check(struct mtxorb_settings *settings, const struct ini_section *section)
{
	const struct mtxorb_type *type = settings->type;

	if (!tty_has_speed(settings->speed)) {
		ini_report(section->file, ini_line(section, "speed"), INI_MISTAKE,
			   "Speed cannot be %d: it must be a standard baud rate; using %d",
			   settings->speed, type->baud);
		settings->speed = type->baud;
	}
	if (settings->color && !type->is_backpack)
		ini_report(section->file, ini_line(section, "color"), INI_WARNING,
			   "Color has no effect here: for Adafruit's backpack, set Type=adafruit");
	if (type->is_backpack && settings->panel.size.cols > BACKPACK_MAX_COLS)
		ini_report(section->file, ini_line(section, "size"), INI_ERROR,
			   "Adafruit's backpack drives at most 20x4; check Size");
}

void mtxorb_settings_read(struct mtxorb_settings *settings, const struct ini_section *section)
{
	struct mtxorb_key_map map;

	*settings = (struct mtxorb_settings){ .levels[DISPLAY_CONTRAST] = -1 };
	schema_read(keys, section, settings);
	for (int key = 0; key < MTXORB_KEYS; key++)
		schema_read_part(key_map(&map, key), section, &settings->key_names[key]);
	settings->type = &types[settings->type_number];
	if (!settings->speed)
		settings->speed = settings->type->baud;
	if (settings->levels[DISPLAY_CONTRAST] < 0)
		settings->levels[DISPLAY_CONTRAST] = settings->type->contrast;
	check(settings, section);
}

void mtxorb_settings_print(const struct mtxorb_settings *settings, FILE *out)
{
	struct mtxorb_key_map map;

	schema_print(keys, settings, out);
	for (int key = 0; key < MTXORB_KEYS; key++)
		schema_print(key_map(&map, key), &settings->key_names[key], out);
}
