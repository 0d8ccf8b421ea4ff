/* models.c - the kinds of controller, and the modules that are known by name. */
#include "drivers/hd44780/models.h"

#define US MICROSECOND
#define MS MILLISECOND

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
	[MODEL_STANDARD] = { { 20, 4 }, { 40 * MS, 70 * US, 2200 * US }, "a00" },
	[MODEL_EXTENDED] = { { 20, 4 }, { 40 * MS, 70 * US, 2200 * US }, "a00" },
	[MODEL_WINSTAR_OLED] = { { 20, 4 },
				 { 500 * MS, 70 * US, 6200 * US },
				 "a00",
				 .self_lit = true },
	[MODEL_PT6314_VFD] = { { 20, 4 },
			       { 40 * MS, 70 * US, 2200 * US },
			       "a00",
			       .self_lit = true },
};

const struct module known_modules[MODULES] = {
	[MODULE_BC1604A] = { { 16, 4 }, { 40 * MS, 70 * US, 2180 * US }, "a00" },
	/* Its sheet gives no timings, so these are slower than any that is known. */
	[MODULE_BL1602AM] = { { 16, 2 },
			      { 500 * MS, 90 * US, 7 * MS },
			      "a00",
			      .self_lit = true,
			      .write_only = true },
	[MODULE_SC802A] = { { 8, 2 }, { 40 * MS, 62 * US, 2160 * US }, "a00" },
	[MODULE_BC2004D] = { { 20, 4 }, { 40 * MS, 70 * US, 2180 * US }, "a00" },
	[MODULE_GENERIC_12X2] = { { 12, 2 }, { 40 * MS, 70 * US, 2180 * US }, "a00" },
};

bool controller_model_dims(enum controller_model model)
{
	return model == MODEL_WINSTAR_OLED || model == MODEL_PT6314_VFD;
}
