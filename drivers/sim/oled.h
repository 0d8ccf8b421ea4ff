/*
 * oled.h - a simulated SSD1306, SSD1309 or SH1106 on I2C, and its glass, from the datasheets.
 *
 * A plain value without pointers, which may be copied or shared between processes.
 */
#pragma once

#include <stddef.h>

#include "base/display/display_snapshot.h"

#define SIM_OLED_PAGES	      8
#define SIM_OLED_MAX_SEGMENTS 132

enum sim_oled_part {
	SIM_SSD1306,
	SIM_SSD1309,
	SIM_SH1106,
};

enum sim_oled_addressing {
	SIM_OLED_HORIZONTAL,
	SIM_OLED_VERTICAL,
	SIM_OLED_PAGED,
};

/* All that commands set and that a viewer could see. */
struct sim_oled_look {
	bool on, has_voltage, inverted, all_lit, scrolls, rows_reversed;
	uint8_t contrast, last_line, start_line, line_offset, com_pins;
};

struct sim_oled {
	enum sim_oled_part part;
	int width, height; /* of the glass */

	struct sim_oled_look look;
	uint8_t ram[SIM_OLED_PAGES][SIM_OLED_MAX_SEGMENTS];
	bool columns_reversed;
	uint8_t addressing, page, column;
	uint8_t columns[2], pages[2]; /* the window, unless it is paged */

	uint8_t command[8]; /* it waits for its arguments even across a stop */
	uint8_t command_length;
	uint8_t control;

	unsigned look_changes; /* while it was on; a test may zero it */
	unsigned violations;   /* commands that the part lacks, or forbids just then */
};

/* The glass is one of those that are sold: 128x64, 128x32, 96x16, 72x40 or 64x48. */
void sim_oled_init(struct sim_oled *oled, enum sim_oled_part part, int width, int height);

/* Resets it, and fills RAM with noise. Keeps the counters. */
void sim_oled_power_on(struct sim_oled *oled);

/* One I2C write, or as much of it as arrived. */
void sim_oled_write(struct sim_oled *oled, const uint8_t *bytes, size_t length);

/* One byte read: the status, if the last control byte was for commands. */
uint8_t sim_oled_read(const struct sim_oled *oled);

/* The dots that glow. */
void sim_oled_render(const struct sim_oled *oled, struct snapshot_matrix *matrix);
