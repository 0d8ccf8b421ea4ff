/* view_terminal.h - takes over the terminal, to show the panel and the log and to read keys. */
#pragma once

#include <errno.h>

#include "drivers/driver.h"
#include "drivers/virtual/view_draw.h"

struct view_terminal;

#ifdef HAVE_NCURSES

/*
 * Returns 0 or a negative errno: -ENOTTY if standard output is no terminal
 * that can be drawn on, and -EBUSY if it has been taken already.
 */
int view_terminal_open(const struct view_settings *settings, const struct driver_host *host,
		       struct view_terminal **terminal);

/* Copies the snapshot, and draws it when the terminal can take it. */
void view_terminal_show(struct view_terminal *terminal, const struct display_snapshot *snapshot);

/* Accepts NULL. */
void view_terminal_close(struct view_terminal *terminal);

#else

static inline int view_terminal_open(const struct view_settings *settings,
				     const struct driver_host *host,
				     struct view_terminal **terminal)
{
	return -ENOTTY;
}

static inline void view_terminal_show(struct view_terminal *terminal,
				      const struct display_snapshot *snapshot)
{
}

static inline void view_terminal_close(struct view_terminal *terminal)
{
}

#endif
