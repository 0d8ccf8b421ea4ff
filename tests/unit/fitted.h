/* fitted.h - a simulated 20x4 panel that is shown cells through glyph fitting. */
#pragma once

#include "drivers/charset/slots.h"
#include "drivers/sim/module.h"

#define FITTED_COLS  20
#define FITTED_ROWS  4
#define FITTED_CELLS (FITTED_COLS * FITTED_ROWS)

struct fitted {
	struct rom *rom;
	bool last_line;
	struct glyph_fitting fitting;
	struct sim_module module;
	nsec_t now;
	struct display_snapshot midway; /* when CGRAM has been written, but DDRAM not yet */
	struct display_snapshot snapshot;
};

/* Makes a map that must load. */
struct rom *fitted_rom(const char *charmap);

void fitted_start(struct fitted *panel, const char *charmap);
void fitted_stop(struct fitted *panel);

/* Fills all the cells with UTF-8 text, and spaces after it. */
void fitted_set_text(struct canvas_cell cells[FITTED_CELLS], const char *text);

void fitted_show(struct fitted *panel, const struct canvas_cell cells[FITTED_CELLS]);
void fitted_show_text(struct fitted *panel, const char *text);

/* Fails unless the panel's dots, and what they are said to read as, are those of the text. */
void assert_shows(const struct fitted *panel, const char *text);

/* How many slots the panel is using. */
int fitted_slots_in_use(const struct fitted *panel);
