/* settings.c - the keys of [oled], and the chips and glasses that they name. */
#include "drivers/oled/settings.h"

#include "drivers/oled/raster.h"
#include "drivers/panel/device.h"

#define AT(member) offsetof(struct oled_settings, member)

const struct text_choice oled_model_names[] = {
	{ "ssd1306", OLED_SSD1306 },
	{ "ssd1309", OLED_SSD1309 },
	{ "sh1106", OLED_SH1106 },
	{ NULL },
};

const struct text_choice oled_glass_names[] = {
	{ "128x64", OLED_128X64 }, { "128x32", OLED_128X32 }, { "96x16", OLED_96X16 },
	{ "72x40", OLED_72X40 },   { "64x48", OLED_64X48 },   { NULL },
};

const struct oled_glass oled_glasses[] = {
	[OLED_128X64] = { 128, 64, 0, { { 20, 4 }, { 21, 8 }, { 16, 2 }, { 16, 4 } } },
	[OLED_128X32] = { 128, 32, 0, { { 20, 4 }, { 20, 2 }, { 16, 2 } } },
	[OLED_96X16] = { 96, 16, 0, { { 16, 2 } } },
	[OLED_72X40] = { 72, 40, 28, { { 12, 4 }, { 12, 2 } } },
	[OLED_64X48] = { 64, 48, 32, { { 10, 4 }, { 10, 6 }, { 8, 2 } } },
};

static const struct text_choice rotations[] = { { "0", 0 }, { "180", 180 }, { NULL } };
const struct canvas_size oled_largest_size = { MATRIX_MAX_WIDTH / RASTER_MIN_CELL_WIDTH,
					       MATRIX_MAX_HEIGHT / RASTER_MIN_CELL_HEIGHT };

const struct schema_key oled_keys[] = {
	{ "Model", KEY_CHOICE, AT(model), "ssd1306", .choices = oled_model_names },
	{ "Device", KEY_STRING, AT(device), "/dev/i2c-1" },
	{ "Port", KEY_INT, AT(port), "0x3c", 0x08, 0x77, .flags = KEY_HEX },
	{ "Dots", KEY_CHOICE, AT(glass), "128x64", .choices = oled_glass_names },
	{ "Size", KEY_SIZE, AT(size), .largest = &oled_largest_size },
	{ "Rotate", KEY_CHOICE, AT(rotation), "0", .choices = rotations },
	{ "ColumnOffset", KEY_INT, AT(column_offset), "0", -32, 32 },
	{ "Brightness", KEY_INT, AT(levels[DISPLAY_BRIGHTNESS]), "800", 0, 1000 },
	{ "OffBrightness", KEY_INT, AT(levels[DISPLAY_OFF_BRIGHTNESS]), "300", 0, 1000 },
	{ "ShiftInterval", KEY_SECONDS, AT(shift_interval), "3m", 0, 24 * 60 * 60 },
	{ "SelfHeal", KEY_BOOL, AT(self_heal), "yes" },
	{ "ReadBack", KEY_BOOL, AT(read_back), "yes" },
	{ "BytesPerWrite", KEY_INT, AT(bytes_per_write), NULL, 1, 4096 },
	{ "MaxFrameRate", KEY_INT, AT(max_frame_rate), PANEL_FRAME_RATE, 0, 1000 },
	{ "File", KEY_UNUSED },
	{ NULL },
};

bool oled_settings_fit_size(struct oled_settings *settings, const struct ini_section *section)
{
	const struct oled_glass *glass = &oled_glasses[settings->glass];
	int cols = glass->width / RASTER_MIN_CELL_WIDTH,
	    rows = glass->height / RASTER_MIN_CELL_HEIGHT;

	if (!settings->size.cols)
		settings->size = glass->sizes[0];
	if (settings->size.cols <= cols && settings->size.rows <= rows)
		return true;
	ini_report(
		section->file, ini_line(section, "size"), INI_ERROR,
		"Size cannot be %dx%d: %dx%d dots hold at most %dx%d characters; check Size and Dots",
		settings->size.cols, settings->size.rows, glass->width, glass->height, cols, rows);
	return false;
}
