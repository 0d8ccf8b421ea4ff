/* plan.h - the cheapest writes that take a controller's RAM from what it is to what is wanted. */
#pragma once

#include <stddef.h>

#include "drivers/hd44780/ram.h"
#include "drivers/link/link.h"

/* A location takes at most an address, one filler write, and its own. */
#define PLAN_MAX_STEPS (4 * (RAM_LOCATIONS - RAM_CGRAM))

struct plan_rules {
	enum ddram_lines lines;
	struct link_costs costs;
	bool rs; /* whether the last word was data */
	/*
	 * A controller that a fault has put in 8-bit mode takes a 2 as "go to 4-bit
	 * mode", with whatever N and F its open pins give. It is then in sync again, so
	 * that no check or refresh would reset it. So no address may end in that nibble.
	 */
	bool avoids_low_nibble_2;
	int row_length; /* as in struct link */
};

struct plan {
	size_t count;
	uint8_t counter; /* where the steps leave it */
	struct ram_step steps[PLAN_MAX_STEPS];
};

/*
 * Plans CGRAM, then DDRAM, each at the least cost, and then leaves the counter
 * at `cursor` unless that is RAM_NOWHERE. Only locations that exist may be wanted.
 */
void plan_update(struct plan *plan, const struct plan_rules *rules, const struct ram_shadow *shadow,
		 const struct ram *wanted, uint8_t cursor);
