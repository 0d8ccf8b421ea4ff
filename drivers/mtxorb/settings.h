/* settings.h - the keys of [MtxOrb], and what each Type can do. */
#pragma once

#include "drivers/panel/serial_panel.h"

/* It reports its keys as the letters from A on. */
#define MTXORB_KEYS 25

struct mtxorb_type {
	bool is_vfd;
	bool is_backpack;
	int outputs;
	uint8_t brightness_command;
	int max_brightness;
	int baud, contrast; /* the defaults */
};

struct mtxorb_settings {
	struct serial_panel_settings panel;
	const struct mtxorb_type *type;
	int type_number, speed;
	int levels[DISPLAY_LEVELS];
	bool dims, tests_keys;
	color_t color;
	const char *key_names[MTXORB_KEYS];
};

/* Problems go to ini_report(). */
void mtxorb_settings_read(struct mtxorb_settings *settings, const struct ini_section *section);
void mtxorb_settings_print(const struct mtxorb_settings *settings, FILE *out);
