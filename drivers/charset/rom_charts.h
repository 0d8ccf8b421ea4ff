/* rom_charts.h - the ROMs that are built in, by their CharMap names. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <uchar.h>

/* What clients mean by the bytes from `first` on, where it is not Latin-1. A space skips a byte. */
struct byte_run {
	uint8_t first;
	const char32_t *characters;
};

struct rom_chart {
	const char *name;
	const char *map;	      /* in the form of a map file */
	const struct byte_run *bytes; /* ends with NULL characters */
	bool is_cyrillic;	      /* the bytes are, and the ROM has only the capitals */
	bool takes_bytes;
};

#define COMMON_ROMS 5

/* Begins with the common ROMs, and ends with a NULL name. */
extern const struct rom_chart rom_charts[];

/* The bytes under LCDd's default map, which most 8-bit clients assume. */
extern const struct byte_run rom_default_bytes[];
