/* modules.h - the products that Module= names. */
#pragma once

#include "drivers/hd44780/controller.h"

struct panel_module {
	const char *name;
	const char *presets;		 /* lines of [hd44780], which the file's own override */
	struct controller_timing timing; /* zero, to go by the Model */
	bool self_lit;
};

/* The one that the section names, or NULL. A wrong name goes to ini_report(). */
const struct panel_module *panel_module_read(const struct ini_section *section);
