/*
 * view.h - shows the virtual panel on standard output, without blocking the event loop.
 *
 * On a terminal it draws the dots, and the keyboard gives keys. Elsewhere, or
 * if built without ncurses, it prints each new frame as text.
 */
#pragma once

#include "drivers/driver.h"
#include "drivers/virtual/view_draw.h"

extern const struct text_choice view_color_names[];

struct view;

/* Returns NULL after logging the cause. The host must outlive the view. */
struct view *view_new(const struct view_settings *settings, const struct driver_host *host);

void view_show(struct view *view, const struct display_snapshot *snapshot);

/* Restores the terminal. Accepts NULL. */
void view_free(struct view *view);
