/* view_terminal.h - takes over the terminal, to show a glass and the log and to read keys. */
#pragma once

#include <errno.h>

#include "drivers/virtual/view.h"

struct terminal;

#ifdef HAVE_NCURSES

/*
 * Returns 0 or a negative errno: -ENOTTY if standard output is no terminal
 * that can be drawn on, and -EBUSY if it has been taken already.
 */
int terminal_open(const struct view_settings *settings, const struct driver_host *host,
		  struct terminal **terminal);

/* Copies the glass, and draws it when the terminal can take it. */
void terminal_show(struct terminal *terminal, const struct display_snapshot *snapshot);

/* Accepts NULL. */
void terminal_close(struct terminal *terminal);

#else

static inline int terminal_open(const struct view_settings *settings,
				const struct driver_host *host, struct terminal **terminal)
{
	return -ENOTTY;
}

static inline void terminal_show(struct terminal *terminal, const struct display_snapshot *snapshot)
{
}

static inline void terminal_close(struct terminal *terminal)
{
}

#endif
