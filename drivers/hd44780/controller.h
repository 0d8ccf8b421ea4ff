/*
 * controller.h - speaks the instruction set to one controller, over any link.
 *
 * Words may stay in the link's queue, and failures show in the link.
 */
#pragma once

#include "base/display/canvas.h"
#include "drivers/hd44780/ram.h"
#include "drivers/link/link.h"

#define FONT_BANKS 4

/* Fixed waits, for the slowest oscillator that the HD44780's datasheet allows. */
struct controller_timing {
	nsec_t power_on;
	nsec_t step;  /* after data, and most instructions */
	nsec_t clear; /* and Home */
};

#define CONTROLLER_TIMING(power_on_ms, step_us, clear_us)                                          \
	{                                                                                          \
		MILLISECOND *(power_on_ms), MICROSECOND *(step_us), MICROSECOND *(clear_us)        \
	}

struct controller;

/* How a kind of controller differs from an HD44780. All but the timing is optional. */
struct controller_model {
	struct controller_timing timing;
	const char *charmaps[FONT_BANKS]; /* the default CharMap for each FontBank */
	bool self_lit;			  /* its dots glow, and wear */
	bool dims;
	bool is_ws0010;	      /* has its own nibble sync, and 64 addresses a line */
	bool speaks_i2c;      /* itself, so it goes only with a link that is_native */
	int default_contrast; /* 0 if it has no contrast to set */

	/* The low bits of a function set, in place of FontBank. */
	uint8_t (*function_bits)(const struct controller *controller);

	/* Sends its own modes, after the function set. If `cold`, it may just have got power. */
	void (*set_up)(struct controller *controller, bool cold);

	/* What sets its brightness and contrast: up to four bytes, high first, zeros skipped. */
	uint32_t (*level_instructions)(const struct controller *controller);
};

struct controller_settings {
	const struct controller_model *model;
	struct controller_timing timing;
	bool extended; /* put it in a KS0073's four-line mode */
	int font_bank;
	const struct st703x_recipe *recipe; /* an ST703x's bias and voltages */
	uint32_t light_instructions[2];	    /* for off and on, packed as level instructions are */
};

/* What a controller is to show. */
struct controller_contents {
	struct ram ram;
	bool display_on;
	bool lit;
	enum cursor_style cursor_style;
	uint8_t cursor; /* its location, or RAM_NOWHERE if it is off */
};

struct controller {
	/* For the owner to set: */
	const struct controller_settings *settings;
	struct link *link;
	uint8_t index;
	enum ddram_lines lines;
	bool is_ws0010;		  /* by its model, or as measured */
	bool heals;		  /* it is refreshed from time to time */
	int brightness, contrast; /* from 0 to 1000, for the models that have them */

	struct ram_shadow shadow;
	/* What was last sent of each kind, or 0. */
	uint32_t display_control, level_instructions, light_instructions;
};

/* What is known of a controller that is to be given its modes. */
enum controller_state {
	CONTROLLER_COLD,      /* nothing: it gets the datasheet's start, which may be seen */
	CONTROLLER_UNCHECKED, /* started, but may since have lost nibble sync or power */
	CONTROLLER_IN_SYNC,   /* controller_check() has just passed */
};

/*
 * Sets the modes of a controller that is not busy. Unless it is cold, a healthy
 * one shows nothing of this, but hides its cursor until controller_show().
 */
void controller_set_modes(struct controller *controller, enum controller_state state);

/* Has the next controller_show() rewrite the locations from `first` up to `end`. */
void controller_forget(struct controller *controller, int first, int end);

/* Clears DDRAM, and turns the display off until the next controller_show(). */
void controller_clear(struct controller *controller);

/* Sends what differs. */
void controller_show(struct controller *controller, const struct controller_contents *contents);

/* Reads back where the first of two lines leads. If that makes no sense, returns its `lines`. */
enum ddram_lines controller_measure_lines(struct controller *controller);

/*
 * These two are true if all is well. They hide the cursor until controller_show().
 * Two faults pass them, and wait for a refresh: a stray pulse that makes the controller
 * miss the next real one, and a power dip on an 8-bit bus, unless it has two ordinary lines.
 */
bool controller_check(struct controller *controller); /* of nibble sync */
bool controller_check_lines(struct controller *controller);

/* True if RAM reads back as it is in the contents. */
bool controller_verify_ram(struct controller *controller,
			   const struct controller_contents *contents);

/* Whether the light instructions for that state turn the whole display off. */
bool controller_light_blanks(const struct controller_settings *settings, bool lit);

/* For the models' hooks: */

/* The function set for its link and its lines. */
uint8_t controller_function_set(const struct controller *controller);

/* Sends an instruction, and allows it the usual time or `wait`, whichever is longer. */
void controller_instruct(struct controller *controller, uint8_t instruction, nsec_t wait);
