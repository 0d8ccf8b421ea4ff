/* models.h - the kinds of controller, and the modules that are known by name. */
#pragma once

#include "base/schema.h"

enum model {
	MODEL_STANDARD,
	MODEL_EXTENDED,
	MODEL_WINSTAR_OLED,
	MODEL_PT6314_VFD,
	MODELS,
};

enum module_id {
	MODULE_BC1604A,
	MODULE_BL1602AM,
	MODULE_SC802A,
	MODULE_BC2004D,
	MODULE_GENERIC_12X2,
	MODULES,
};

/* Blind waits. They hold at 190 kHz, the slowest oscillator that the sheets allow. */
struct timing {
	nsec_t power_on;
	nsec_t step;  /* after data, and most instructions */
	nsec_t clear; /* and Home */
};

/* What a Module or a Model stands for, where the config does not say otherwise. */
struct module {
	struct size size;
	struct timing timing;
	const char *charmap;
	bool self_lit;	 /* its dots glow, and wear */
	bool write_only; /* its reads do not follow the HD44780's rules */
};

extern const struct choice model_names[];
extern const struct choice module_names[];
extern const struct module model_defaults[MODELS];
extern const struct module modules[MODULES];

bool model_has_brightness(enum model model);
