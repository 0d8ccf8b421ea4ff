/* settings.h - the keys of [oled], and the chips and glasses that they name. */
#pragma once

#include "base/config/schema.h"
#include "drivers/driver.h"

enum oled_model {
	OLED_SSD1306,
	OLED_SSD1309,
	OLED_SH1106,
};

enum oled_glass_id {
	OLED_128X64,
	OLED_128X32,
	OLED_96X16,
	OLED_72X40,
	OLED_64X48,
};

struct oled_glass {
	uint8_t width, height;
	uint8_t first_column;	     /* of an SSD1306's 128, when upright */
	struct canvas_size sizes[4]; /* that suit it, the default first */
};

extern const struct oled_glass oled_glasses[];
extern const struct canvas_size oled_largest_size;
extern const struct text_choice oled_model_names[], oled_glass_names[];

struct oled_settings {
	int model, glass;
	struct canvas_size size;
	int rotation, column_offset;
	const char *device;
	int port, bytes_per_write;
	int levels[DISPLAY_LEVELS];
	nsec_t shift_interval;
	bool self_heal, read_back;
	int max_frame_rate;
};

extern const struct schema_key oled_keys[];

/* Gives Size its default for the Dots. Returns false, after an INI_ERROR, if it is too large. */
bool oled_settings_fit_size(struct oled_settings *settings, const struct ini_section *section);
