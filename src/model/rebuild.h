/*
 * rebuild.h - what a screen hands on to the one that takes its place.
 *
 * Many clients update by deleting a screen and adding it again, a kiosk that is
 * reloaded adds all of its screens under new ids, and a post replaces another.
 */
#pragma once

#include "model/client.h"
#include "model/scheduler.h"

/* Gives a screen the other's turn and scroll positions, unless it has had a turn itself. */
void rebuild_take_over(struct screen *screen, const struct screen *old);

/* Empties a screen that its owner has deleted, and keeps it for a while. */
void rebuild_save(struct screen *screen, nsec_t now);

/*
 * Lets a new screen take over from one so kept that has its id, or else its name.
 * Only the same id gives it the same rank.
 */
void rebuild_restore(struct screen *screen, struct scheduler *scheduler, nsec_t now);

/* Frees the client's deleted screens. */
void rebuild_clear(struct client *client);
