/* fallback.h - the ways in which one cell can be shown. For fit.c alone. */
#pragma once

#include "drivers/charset/rom.h"

/* What is lost when a cell gets no slot, from the least to the most. */
enum harm {
	HARM_NONE, /* it needs no slot, or none would help */
	HARM_HEARTBEAT,
	HARM_PLAINER, /* e for é */
	HARM_BAR,
	HARM_ICON,
	HARM_ROUGH,	 /* z for ж */
	HARM_UNREADABLE, /* ? */
	HARM_FLICKER,	 /* never a cell's own: fit.c raises held letters to it */
	HARM_BIG_DIGIT,
};

struct cell_options {
	/* Without a slot: */
	uint8_t code;
	uint32_t code_reads_as;
	enum harm harm;

	/* With one, unless the harm is HARM_NONE: */
	struct bitmap bitmap;
	uint32_t bitmap_reads_as;
};

struct cell_options fit_cell(const struct rom *rom, bool last_line, const struct cell *cell);
