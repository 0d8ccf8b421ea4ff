/* modules.c - the products that Module= names. */
#include "drivers/hd44780/modules.h"

enum {
	BC1604A,
	BL1602AM,
	SC802A,
	BC2004D,
	GENERIC_12X2,
};

const struct choice panel_module_names[] = {
	{ "BC1604A", BC1604A }, { "BL1602AM", BL1602AM },	 { "SC802A", SC802A },
	{ "BC2004D", BC2004D }, { "generic12x2", GENERIC_12X2 }, { NULL },
};

const struct panel_module panel_modules[] = {
	[BC1604A] = { "Size=16x4", CONTROLLER_TIMING(40, 70, 2180) },
	[SC802A] = { "Size=8x2", CONTROLLER_TIMING(40, 62, 2160) },
	[BC2004D] = { "Size=20x4", CONTROLLER_TIMING(40, 70, 2180) },
	[GENERIC_12X2] = { "Size=12x2", CONTROLLER_TIMING(40, 70, 2180) },
	/* Its sheet gives no timings, and its reads do not follow the HD44780's rules. */
	[BL1602AM] = { "Size=16x2\nReadBack=no", CONTROLLER_TIMING(500, 90, 7000),
		       .self_lit = true },
};
