/* rom_charts.h - the ROMs that are built in, by their CharMap names. For rom.c alone. */
#pragma once

#include <stdbool.h>
#include <uchar.h>

/* The first byte that an `upper_half` describes. */
#define UPPER_HALF_FIRST 0xa0

struct rom_chart {
	const char *name;
	const char *map; /* in the form of a map file */
	/* What clients mean by each byte from UPPER_HALF_FIRST on; a space where Latin-1 stands. */
	const char16_t *upper_half;
	bool incomplete; /* the ROM holds much that the map leaves out */
	bool takes_bytes;
};

/* Ends with a NULL name. */
extern const struct rom_chart rom_charts[];
