/*
 * frame_printer.h - prints frames to standard output, as LCDd's text driver does:
 *
 *     +--------+
 *     |Hello   |
 *     +--------+
 *
 * It never blocks the loop. A reader that falls behind misses frames, and
 * gets the latest when it catches up.
 */
#pragma once

#include "base/display/display_snapshot.h"

struct event_base;
struct frame_printer;

/* Returns NULL if memory is short. */
struct frame_printer *frame_printer_new(struct event_base *loop);

/* Prints what the snapshot reads as, unless the frame before read the same. */
void frame_printer_show(struct frame_printer *printer, const struct display_snapshot *snapshot);

/* Accepts NULL. */
void frame_printer_free(struct frame_printer *printer);
