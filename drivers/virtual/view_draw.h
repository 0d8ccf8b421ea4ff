/* view_draw.h - draws the panel with ncurses, in as much detail as the terminal has room for. */
#pragma once

#include "base/display/display_snapshot.h"

/* The keys of LCDd's [curses] section. */
struct view_settings {
	/* ANSI's colour numbers, or -1 for a green LCD's own. */
	int foreground, background, backlight;
	int left, top;
	bool border;
};

struct view_frame {
	struct view_settings settings;
	bool unicode; /* the terminal can show more than ASCII */
	struct display_snapshot snapshot;
	bool block_lit; /* the phase of a blinking cursor */
};

/* Draws on the standard screen, and returns the first row below the panel. */
int view_draw_panel(const struct view_frame *frame);
