/* modules.h - the products that Module= names. */
#pragma once

#include "drivers/hd44780/controller.h"

struct panel_module {
	const char *presets;		 /* lines of [hd44780], which the file's own override */
	struct controller_timing timing; /* zero, to go by the Model */
	bool self_lit;
};

/* The value of each name is its place in panel_modules[]. */
extern const struct text_choice panel_module_names[];
extern const struct panel_module panel_modules[];
