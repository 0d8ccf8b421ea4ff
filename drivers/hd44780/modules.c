/* modules.c - the products that Module= names. */
#include "drivers/hd44780/modules.h"

enum {
	BC1604A,
	BL1602AM,
	SC802A,
	BC2004D,
	GENERIC_12X2,
	GROVE_RGB_V4,
	GROVE_RGB_V5,
	GROVE_16X2,
	WAVESHARE_RGB,
	WAVESHARE_1602,
	DFROBOT_RGB_V1,
	DFROBOT_RGB_V2,
	DFROBOT_1602_V1,
	DFROBOT_1602_V1_1,
	AQM0802,
	AQM1602,
	NHD_C0220BIZ,
};

const struct text_choice panel_module_names[] = {
	{ "BC1604A", BC1604A },
	{ "BL1602AM", BL1602AM },
	{ "SC802A", SC802A },
	{ "BC2004D", BC2004D },
	{ "generic12x2", GENERIC_12X2 },
	{ "grove_rgb_v4", GROVE_RGB_V4 },
	{ "grove_rgb_v5", GROVE_RGB_V5 },
	{ "grove_16x2", GROVE_16X2 },
	{ "waveshare_rgb", WAVESHARE_RGB },
	{ "waveshare_1602", WAVESHARE_1602 },
	{ "dfrobot_rgb_v1", DFROBOT_RGB_V1 },
	{ "dfrobot_rgb_v2", DFROBOT_RGB_V2 },
	{ "dfrobot_1602_v1", DFROBOT_1602_V1 },
	{ "dfrobot_1602_v1.1", DFROBOT_1602_V1_1 },
	{ "AQM0802", AQM0802 },
	{ "AQM1602", AQM1602 },
	{ "NHD-C0220BiZ", NHD_C0220BIZ },
	{ NULL },
};

#define NATIVE(model) "ConnectionType=native_i2c\nModel=" model "\n"
#define AIP31068      NATIVE("aip31068")

const struct panel_module panel_modules[] = {
	[BC1604A] = { "Size=16x4", CONTROLLER_TIMING(40, 70, 2180) },
	[SC802A] = { "Size=8x2", CONTROLLER_TIMING(40, 62, 2160) },
	[BC2004D] = { "Size=20x4", CONTROLLER_TIMING(40, 70, 2180) },
	[GENERIC_12X2] = { "Size=12x2", CONTROLLER_TIMING(40, 70, 2180) },
	/* Its sheet gives no timings, and its reads do not follow the HD44780's rules. */
	[BL1602AM] = { "Size=16x2\nReadBack=no", CONTROLLER_TIMING(500, 90, 7000),
		       .self_lit = true },

	[GROVE_RGB_V4] = { AIP31068 "Light=pca9633" },
	[GROVE_RGB_V5] = { AIP31068 "Light=sgm31323" },
	[GROVE_16X2] = { AIP31068 },
	[WAVESHARE_RGB] = { AIP31068 "Light=pca9633\nLightPort=0x60" },
	[WAVESHARE_1602] = { AIP31068 "Light=sn3193\nLightChannel=1\nLightCurrent=42" },
	[DFROBOT_RGB_V1] = { AIP31068 "Light=pca9633\nLightPort=0x60" },
	[DFROBOT_RGB_V2] = { AIP31068 "Light=dfrobot" },
	[DFROBOT_1602_V1] = { AIP31068 "Light=pca9633\nLightPort=0x60\nLightChannel=0" },
	[DFROBOT_1602_V1_1] = { AIP31068 "Light=sn3193\nLightChannel=1" },
	[AQM0802] = { NATIVE("st7032") "Size=8x2" },
	[AQM1602] = { NATIVE("st7032") },
	/* Newhaven's sample gives 6.3 V. This gives 6.0 V, to leave the booster its margin. */
	[NHD_C0220BIZ] = { NATIVE("st7036") "Size=20x2\nPort=0x3c\nContrast=670" },
};
