/* modules.c - the products that Module= names. */
#include "drivers/hd44780/modules.h"

#define NATIVE(model) "ConnectionType=native_i2c\nModel=" model "\n"
#define AIP31068      NATIVE("aip31068")

static const struct panel_module modules[] = {
	{ "BC1604A", "Size=16x4", CONTROLLER_TIMING(40, 70, 2180) },
	{ "SC802A", "Size=8x2", CONTROLLER_TIMING(40, 62, 2160) },
	{ "BC2004D", "Size=20x4", CONTROLLER_TIMING(40, 70, 2180) },
	{ "generic12x2", "Size=12x2", CONTROLLER_TIMING(40, 70, 2180) },
	/* Its sheet gives no timings, and its reads do not follow the HD44780's rules. */
	{ "BL1602AM", "Size=16x2\nReadBack=no", CONTROLLER_TIMING(500, 90, 7000),
	  .self_lit = true },

	{ "grove_rgb_v4", AIP31068 "Light=pca9633" },
	{ "grove_rgb_v5", AIP31068 "Light=sgm31323" },
	{ "grove_16x2", AIP31068 },
	{ "waveshare_rgb", AIP31068 "Light=pca9633\nLightPort=0x60" },
	{ "waveshare_1602", AIP31068 "Light=sn3193\nLightChannel=1\nLightCurrent=42" },
	{ "dfrobot_rgb_v1", AIP31068 "Light=pca9633\nLightPort=0x60" },
	{ "dfrobot_rgb_v2", AIP31068 "Light=dfrobot" },
	{ "dfrobot_1602_v1", AIP31068 "Light=pca9633\nLightPort=0x60\nLightChannel=0" },
	{ "dfrobot_1602_v1.1", AIP31068 "Light=sn3193\nLightChannel=1" },
	{ "AQM0802", NATIVE("st7032") "Size=8x2" },
	{ "AQM1602", NATIVE("st7032") },
	/* Newhaven's sample gives 6.3 V. This gives 6.0 V, to leave the booster its margin. */
	{ "NHD-C0220BiZ", NATIVE("st7036") "Size=20x2\nPort=0x3c\nContrast=670" },
};

const struct panel_module *panel_module_read(const struct ini_section *section)
{
	struct text_choice names[ARRAY_SIZE(modules) + 1] = { 0 };
	const struct schema_key keys[] = { { "Module", KEY_CHOICE, .choices = names }, { NULL } };
	int chosen = UNSET;

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++)
		names[i] = (struct text_choice){ modules[i].name, (int)i };
	schema_read_part(keys, section, &chosen);
	return chosen == UNSET ? NULL : &modules[chosen];
}
