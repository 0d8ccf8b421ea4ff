/* models.c - the kinds of controller, and the modules that are known by name. */
#include "drivers/hd44780/models.h"

#define TIMING(on_ms, step_us, clear_us)                                                           \
	.timing = { MILLISECOND * (on_ms), MICROSECOND * (step_us), MICROSECOND * (clear_us) }

const struct choice controller_model_names[] = {
	{ "standard", MODEL_STANDARD },		{ "default", MODEL_STANDARD },
	{ "extended", MODEL_EXTENDED },		{ "ks0073", MODEL_EXTENDED },
	{ "hd66710", MODEL_EXTENDED },		{ "hd66712", MODEL_EXTENDED },
	{ "winstar_oled", MODEL_WINSTAR_OLED }, { "weh00xxyya", MODEL_WINSTAR_OLED },
	{ "pt6314_vfd", MODEL_PT6314_VFD },	{ NULL },
};

const struct choice module_names[] = {
	{ "BC1604A", MODULE_BC1604A },
	{ "BL1602AM", MODULE_BL1602AM },
	{ "SC802A", MODULE_SC802A },
	{ "BC2004D", MODULE_BC2004D },
	{ "generic12x2", MODULE_GENERIC_12X2 },
	{ NULL },
};

/*
 * A step is the sheet's time for data, scaled from 270 to 190 kHz, plus 8 µs
 * for the address counter to follow. The defaults suit the slowest, a KS0066.
 */
const struct module generic_modules[MODELS] = {
	[MODEL_STANDARD] = { { 20, 4 }, "a00", TIMING(40, 70, 2200) },
	[MODEL_EXTENDED] = { { 20, 4 }, "a00", TIMING(40, 70, 2200) },
	[MODEL_WINSTAR_OLED] = { { 20, 4 }, "a00", TIMING(500, 70, 6200), .self_lit = true },
	[MODEL_PT6314_VFD] = { { 20, 4 }, "a00", TIMING(40, 70, 2200), .self_lit = true },
};

const struct module known_modules[MODULES] = {
	[MODULE_BC1604A] = { { 16, 4 }, "a00", TIMING(40, 70, 2180) },
	[MODULE_SC802A] = { { 8, 2 }, "a00", TIMING(40, 62, 2160) },
	[MODULE_BC2004D] = { { 20, 4 }, "a00", TIMING(40, 70, 2180) },
	[MODULE_GENERIC_12X2] = { { 12, 2 }, "a00", TIMING(40, 70, 2180) },
	/* Its sheet gives no timings, so these are as slow as any that is known. */
	[MODULE_BL1602AM] = { { 16, 2 },
			      "a00",
			      TIMING(500, 90, 7000),
			      .self_lit = true,
			      .write_only = true },
};

bool controller_model_dims(enum controller_model model)
{
	return model == MODEL_WINSTAR_OLED || model == MODEL_PT6314_VFD;
}
