/*
 * controller.h - speaks the instruction set to one controller, over any bus.
 *
 * Words may stay in the bus's queue, and failures show in the bus.
 */
#pragma once

#include "base/canvas.h"
#include "drivers/hd44780/models.h"
#include "drivers/hd44780/ram.h"
#include "drivers/link/link.h"

struct controller_settings {
	enum controller_model model;
	struct timing timing;
	bool extended;
	int font_bank;
	/* Instructions that switch a backlight off and on: bytes, high first, zeros skipped. */
	uint32_t light_instructions[2];
};

/* All that a controller shows. */
struct contents {
	struct ram ram;
	bool display_on;
	bool lit;
	int brightness; /* from 0 to 1000, for the models that have one */
	enum cursor_style cursor_style;
	uint8_t cursor; /* its location, or RAM_NOWHERE if it is off */
};

struct controller {
	/* For the owner to set: */
	const struct controller_settings *settings;
	struct bus *bus;
	uint8_t index;
	enum ddram_lines lines;
	bool is_checked; /* controller_check() is being relied on */

	struct shadow shadow;
	/* What was last sent of each kind, or 0. */
	uint8_t display_control, brightness_instruction;
	uint32_t light_instructions;
};

/*
 * Brings it from any state, short of busy, to the right modes, and forgets all
 * that it holds. A working panel goes on showing what it did.
 */
void controller_resync(struct controller *controller, int brightness);

/* Blanks the display until it is next shown something, and DDRAM for good. */
void controller_clear(struct controller *controller);

/* Sends what differs. */
void controller_show(struct controller *controller, const struct contents *contents);

/* Reads back where the first of two lines leads. If that makes no sense, returns its `lines`. */
enum ddram_lines controller_measure_lines(struct controller *controller);

/* Whether it reads back as one that is in step does. Moves the counter. */
bool controller_check(struct controller *controller);

/* Whether RAM reads back as it is in the contents. */
bool controller_holds(struct controller *controller, const struct contents *contents);
