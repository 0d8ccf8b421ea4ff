/*
 * view_screen.h - the terminal's screen and keyboard, through ncurses.
 *
 * There is one of each, so the state is ncurses' own. Any call may wait for
 * the terminal, and only one thread at a time may make them.
 */
#pragma once

#include "drivers/virtual/view_log.h"
#include "drivers/virtual/view_paint.h"

struct typed_key {
	char name[8];
};

/*
 * Takes over the terminal, and sets `unicode` in the painting. Returns false
 * if standard output is no terminal that can be drawn on.
 */
bool view_screen_begin(struct painting *painting);

/* Gives the terminal back as it was. */
void view_screen_end(void);

/* Gives the terminal back and stops the process. The next drawing takes it over again. */
void view_screen_suspend(void);

/* Draws the panel with the log below it, at the size that the terminal has now. */
void view_screen_draw(const struct painting *painting, struct view_log *log);

/* Takes the next key that has a name. Returns false if none is waiting. */
bool view_screen_take_key(struct typed_key *key);
