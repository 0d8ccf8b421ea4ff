/* fallback.h - the ways in which one cell can be shown. */
#pragma once

#include "drivers/charset/rom.h"

/* What is lost when a cell gets no slot, from the least to the most. */
enum fallback_cost {
	COST_NONE, /* it needs no slot, or none would help */
	COST_HEARTBEAT,
	COST_SIMPLIFIED, /* e for é */
	COST_BAR,
	COST_ICON,
	COST_APPROXIMATED, /* z for ж */
	COST_UNREADABLE,   /* ? */
	COST_FLICKER,	   /* never a cell's own: slots.c raises held letters to it */
	COST_BIG_DIGIT,
};

struct cell_options {
	/* Without a slot: */
	uint8_t code;
	uint32_t code_reads_as;
	enum fallback_cost cost;

	/* With one, unless the cost is COST_NONE: */
	struct canvas_bitmap bitmap;
	uint32_t bitmap_reads_as;
};

struct cell_options fit_cell(const struct rom *rom, bool last_line, const struct canvas_cell *cell);
