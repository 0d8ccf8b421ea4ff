/*
 * ram.h - a controller's two memories and its address counter.
 *
 * A location is named by the instruction that sets the counter to it, so one
 * byte names any place in either memory.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define RAM_NOWHERE   0x00 /* a counter whose place is not known */
#define RAM_CGRAM     0x40
#define RAM_DDRAM     0x80
#define RAM_LOCATIONS 0x100

/* Unknown, in a shadow; don't care, in the wanted RAM. */
#define RAM_ANY (-1)

/* How a mode cuts DDRAM into lines. The end of each leads to the start of the next, in a ring. */
enum ddram_lines {
	DDRAM_ONE_LINE,
	DDRAM_TWO_LINES,
	/* No gaps between the lines, as on a WS0010. Also assumed in extended mode. */
	DDRAM_UNBROKEN,
	/* One of the last two: where the counter goes at the end of a line is unknown. */
	DDRAM_UNMEASURED,
};

struct ram {
	int16_t at[RAM_LOCATIONS];
};

/* What a controller is known to hold. */
struct ram_shadow {
	struct ram ram;
	uint8_t counter;
};

/* One write: an address, which is a location, or data for where the counter stands. */
struct ram_step {
	bool is_data;
	uint8_t value;
};

/* Sets every location from `first` on. */
void ram_fill(struct ram *ram, int first, int16_t value);

bool ram_exists(enum ddram_lines lines, uint8_t location);

/* Where the counter goes after a write, or RAM_NOWHERE if that is not known. */
uint8_t ram_next(enum ddram_lines lines, uint8_t location);

void ram_shadow_apply(struct ram_shadow *shadow, enum ddram_lines lines, struct ram_step step);
