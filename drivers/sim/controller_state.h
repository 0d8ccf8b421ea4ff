/* controller_state.h - all that a simulated controller holds. */
#pragma once

#include "base/display/canvas.h"
#include "base/os/clock.h"

#define SIM_DDRAM_ADDRESSES 128
#define SIM_CGRAM_ADDRESSES 64

/* Sheets quote execution times for one oscillator, and allow a slower. */
#define SIM_NOMINAL_KHZ 270
#define SIM_SLOWEST_KHZ 190

/* Each has the bus timings of the lowest supply that its sheet allows. */
enum sim_part {
	SIM_HD44780,
	SIM_KS0066,
	SIM_PT0066,
	SIM_SPLC780,
	SIM_ST7066,
	SIM_KS0073,
	SIM_WS0010,
	SIM_PT6314,
	SIM_PARTS,
};

struct sim_pins {
	bool rs, rw, enable;
	uint8_t data;
};

/* Breaches of the datasheet. A driver that is right leaves them all at zero. */
struct sim_violations {
	unsigned busy;	     /* a write or RAM read while busy, which is not accepted */
	unsigned setup;	     /* RS or RW too late for E's rise, or data for its fall */
	unsigned hold;	     /* RS, RW or data changed too early */
	unsigned pulse;	     /* E high too briefly, or again too soon */
	unsigned early_read; /* data sampled before it was valid */
	unsigned contention; /* two outputs on one data line */
	unsigned undefined;  /* RAM that does not exist, or an instruction the sheet forbids */
};

struct sim_counts {
	unsigned instructions;
	unsigned ddram_writes;
	unsigned cgram_writes;
	unsigned reads;
	unsigned clears;
	unsigned blankings; /* times that a display which was on was turned off */
};

/* All that instructions set, RAM and its address aside. */
struct sim_modes {
	bool eight_bit, two_lines, tall_font;
	bool increment, shift_on_write;
	bool display_on, underline, blink;
	uint8_t shift;	   /* cells by which the text has moved left */
	bool extended;	   /* KS0073: instructions go to the extended registers */
	bool four_lines;   /* KS0073 */
	bool graphic;	   /* WS0010 */
	bool power_off;	   /* WS0010: its converter, without which it is dim */
	uint8_t font_bank; /* WS0010 */
	uint8_t dimming;   /* PT6314: from 0 for 100 % to 3 for 25 % */
};

/* The pins, and how far a transfer over them has got. */
struct sim_interface {
	struct sim_pins pins;
	nsec_t control_changed, data_changed, rose, fell;
	bool refused;	  /* the pulse began while busy */
	bool wrote;	  /* the last pulse was a write */
	bool second_half; /* the next pulse carries a low nibble */
	uint8_t first_half;
	uint8_t zero_nibbles; /* in a row, towards a WS0010's resync */
};

struct sim_controller {
	enum sim_part part;
	int oscillator_khz;
	struct sim_modes modes;
	uint8_t ddram[SIM_DDRAM_ADDRESSES];
	uint8_t cgram[SIM_CGRAM_ADDRESSES];
	uint8_t address;
	bool in_cgram;
	uint8_t data_register; /* what the next RAM read gives */

	nsec_t busy_until;
	nsec_t address_settles; /* until then, a status read gives old_address */
	uint8_t old_address;
	uint8_t reset_steps; /* function sets since power-on, of which the first two are slow */
	bool ignores_lock;   /* it is of the kind that takes N and F at any time */
	bool lines_locked;   /* N and F are fixed until DL next changes */

	struct sim_interface interface;
	struct sim_violations violations;
	struct sim_counts counts;
};
