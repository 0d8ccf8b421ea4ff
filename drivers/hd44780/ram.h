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

/* In a shadow: not known. In what is wanted: of no concern. */
#define RAM_ANY (-1)

/* How a mode cuts DDRAM into lines. The end of each leads to the start of the next, in a ring. */
enum ddram_lines {
	DDRAM_ONE_LINE,
	DDRAM_TWO_LINES,
	/* Every address in a row: so on a WS0010, and all that is assumed in extended mode. */
	DDRAM_UNBROKEN,
	/* Either of the last two: two lines, of which it is not known where their ends lead. */
	DDRAM_UNMEASURED,
};

struct ram {
	int16_t at[RAM_LOCATIONS];
};

/* What a controller is known to hold. */
struct shadow {
	struct ram ram;
	uint8_t counter;
};

/* One write: an address, which is a location, or data for where the counter stands. */
struct step {
	bool is_data;
	uint8_t value;
};

/* Sets every location from `first` on. */
void ram_fill(struct ram *ram, int first, int16_t value);

bool ram_exists(enum ddram_lines lines, uint8_t location);

/* Where the counter goes after a write, or RAM_NOWHERE if that is not known. */
uint8_t ram_next(enum ddram_lines lines, uint8_t location);

void shadow_follow(struct shadow *shadow, enum ddram_lines lines, struct step step);
