/* models.h - the kinds of controller, and the modules that are known by name. */
#pragma once

#include "base/schema.h"

enum controller_model {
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
	const char *charmap;
	struct timing timing;
	bool self_lit;	 /* its dots glow, and wear */
	bool write_only; /* its reads do not follow the HD44780's rules */
};

extern const struct choice controller_model_names[];
extern const struct choice module_names[];
extern const struct module generic_modules[MODELS];
extern const struct module known_modules[MODULES];

bool controller_model_dims(enum controller_model model);
