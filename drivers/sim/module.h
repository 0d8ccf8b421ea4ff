/* module.h - a simulated panel: its cells, its one or two controllers, and their wiring. */
#pragma once

#include "base/display/display_snapshot.h"
#include "drivers/sim/controller.h"

#define SIM_UNWIRED  (-1)
#define SIM_MAX_ROWS 4

struct rom;

/* Which cell shows which address. More than 80 cells take two controllers, two rows each. */
struct sim_geometry {
	int cols, rows;
	uint8_t row_starts[SIM_MAX_ROWS];
	bool split; /* one row, whose right half begins at 0x40 */
};

/*
 * The host's line, from 0 to 63, at each pin. An unwired RW is grounded, an
 * unwired data pin floats high, and an unwired backlight is always on.
 */
struct sim_wiring {
	int rs, rw, enable[2], light;
	int data[8];
	bool light_active_low;
	bool light_misreads; /* its line reads as the other polarity's would, as on SYDZ boards */
	bool low_data_grounded; /* D0 to D3 are tied low, instead of left open */
};

/* What the host does to its lines, a bit a line. */
struct sim_lines {
	uint64_t driven;
	uint64_t high; /* where not driven: pulled up, rather than floating */
};

/* Changes that a viewer could see, apart from those of RAM. */
struct sim_visible {
	unsigned line_mode; /* lines, font, shift or graphic mode */
	unsigned cursor;    /* it showed in another place or style than it last did */
	unsigned brightness;
	unsigned display; /* on or off */
	unsigned light;
	nsec_t longest_cursor_gap; /* for which it was hidden, and then came back */
};

/* How a controller looked at the last change of the lines. */
struct sim_look {
	unsigned line_mode, brightness;
	unsigned cursor; /* as last shown, or 0 */
	bool display_on, cursor_on;
	nsec_t cursor_hidden_at;
};

struct sim_module {
	struct sim_geometry geometry;
	struct sim_wiring wiring;
	struct sim_lines lines;
	struct sim_controller controllers[2];

	struct sim_visible visible; /* a test may zero it */
	struct sim_look looks[2];
	bool was_lit;
};

/* The usual layout of a size. A single row is linear. */
struct sim_geometry sim_geometry(enum sim_part part, int cols, int rows);

/* Four data lines from `d4` upwards, one enable line, and a backlight that is on when high. */
struct sim_wiring sim_wiring(int rs, int rw, int enable, int light, int d4);

/* Makes a module that has just been powered, with its lines floating and the slowest oscillator. */
void sim_module_init(struct sim_module *module, nsec_t now, enum sim_part part,
		     struct sim_geometry geometry, struct sim_wiring wiring);

/* Resets its controllers as power does, with the lines as they stand. Keeps the counters. */
void sim_module_power_on(struct sim_module *module, nsec_t now);

/* Changes the host's lines, all at the same instant. */
void sim_module_drive(struct sim_module *module, nsec_t now, struct sim_lines lines);

/* Adds to `visible`. sim_module_drive() does this, so it is for those who bypass the pins. */
void sim_module_watch(struct sim_module *module, nsec_t now);

/* The levels that the host reads on its lines. */
uint64_t sim_module_sample(struct sim_module *module, nsec_t now);

int sim_module_controller_count(const struct sim_module *module);

/* The index of the controller behind a row. */
int sim_module_controller_of(const struct sim_module *module, int row);

/* The DDRAM address that a cell shows, or -1 if the controller's mode leaves it dark. */
int sim_module_address(const struct sim_module *module, int col, int row);

/* The code that a cell shows; a space if it is dark. */
uint8_t sim_module_code(const struct sim_module *module, int col, int row);

bool sim_module_lit(const struct sim_module *module);

/* Summed over its controllers. */
struct sim_violations sim_module_violations(const struct sim_module *module);
struct sim_counts sim_module_counts(const struct sim_module *module);

/* What it shows, if its controllers hold the given ROM. */
void sim_module_snapshot(const struct sim_module *module, const struct rom *rom,
			 struct display_snapshot *snapshot);
