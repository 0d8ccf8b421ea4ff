/* view_paint.h - draws a glass with ncurses, in as much detail as the terminal has room for. */
#pragma once

#include "drivers/virtual/view.h"

struct painting {
	struct view_settings settings;
	bool unicode; /* the terminal can show more than ASCII */
	struct display_snapshot snapshot;
	bool block_lit; /* the phase of a blinking cursor */
};

/* Sets up the colours, once the screen exists. */
void paint_prepare(const struct view_settings *settings);

/* Draws on the standard screen, and returns the first row below the panel. */
int paint_panel(const struct painting *painting);
