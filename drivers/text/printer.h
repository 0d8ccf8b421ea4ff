/*
 * printer.h - prints frames to standard output, as LCDd's text driver does:
 *
 *     +--------+
 *     |Hello   |
 *     +--------+
 *
 * It never blocks the loop. A reader that falls behind misses frames, and
 * gets the latest when it catches up.
 */
#pragma once

#include "base/display_snapshot.h"

struct event_base;
struct printer;

/* Returns NULL if memory is short. */
struct printer *printer_new(struct event_base *loop);

/* Prints what the glass reads as, unless the frame before read the same. */
void printer_show(struct printer *printer, const struct display_snapshot *snapshot);

/* Accepts NULL. */
void printer_free(struct printer *printer);
