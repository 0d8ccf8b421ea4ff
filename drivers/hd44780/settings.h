/* settings.h - the keys of [hd44780] that every link shares, and their values. */
#pragma once

#include "drivers/link/link.h"
#include "drivers/panel/device.h"

/* The ways to switch a backlight, which may be combined. */
enum backlight_method {
	BACKLIGHT_EXTERNAL = 1 << 0, /* by the link */
	BACKLIGHT_INTERNAL = 1 << 1, /* by the model's own brightness */
	BACKLIGHT_INSTRUCTIONS = 1 << 2,
};

/* Defaults that depend on other keys are filled in as they become known. */
struct hd44780_settings {
	const char *connection_type;
	int model, layout;
	struct canvas_size size;
	const char *vspan, *row_addresses, *charmap;
	bool extended_mode, last_line;
	int line_address, font_bank, delay_mult, glyph_slots, supply;

	unsigned backlight_methods;
	int light_instructions[2];
	int levels[DISPLAY_LEVELS];

	bool self_heal;
	int refresh_display, keep_alive_display, max_frame_rate;
	bool keypad;
	const char *key_names[LINK_KEYS]; /* NULL for a key without one */
};

extern const struct schema_key hd44780_keys[];

/* Contrast, which is read only where there is one to set, and is otherwise ignored. */
extern const struct schema_key hd44780_contrast_keys[];

/* As schema_read_part(), but a number or choice without a value or a default becomes UNSET. */
void hd44780_read_keys(const struct schema_key *keys, const struct ini_section *section,
		       void *settings);

/* Reads hd44780_keys, each on its own. Problems go to ini_report(). */
void hd44780_settings_read(struct hd44780_settings *settings, const struct ini_section *section);

/* Prints those in force, as the lines of a section. */
void hd44780_settings_print(const struct hd44780_settings *settings, FILE *out);
