/*
 * rebuild.h - what a deleted screen or widget hands on to its replacement.
 *
 * Many clients update by deleting and adding again, or by blanking and then
 * setting. Each client keeps a few records of what has just gone, so that the
 * replacement scrolls on, and a screen keeps its turn and its place in the rotation.
 */
#pragma once

#include "model/client.h"
#include "model/scheduler.h"

/* Call these before deleting or blanking. A frame or a screen is saved with all that it holds. */
void rebuild_save_widget(struct screen *screen, const struct widget *widget, nsec_t now);
void rebuild_save_screen(struct screen *screen, const struct scheduler *scheduler, nsec_t now);

/* Call these for a widget that was empty and has been set, and for a screen just added. */
void rebuild_restore_widget(struct screen *screen, struct widget *widget, nsec_t now);
void rebuild_restore_screen(struct screen *screen, struct scheduler *scheduler, nsec_t now);

/*
 * Makes a complete screen scroll on from where another, which is about to go, has
 * got to. Returns false if a text that was scrolling has been replaced by a new one.
 */
bool rebuild_copy_scrolling(struct screen *screen, const struct screen *old);

/* Frees the client's records. */
void rebuild_clear(struct client *client);
