/*
 * scheduler.h - decides which screen is visible.
 *
 * The highest class that has a screen is shown. Info and foreground screens
 * take turns, in the order they were added. It does no I/O and reads no clock.
 */
#pragma once

#include "model/screen.h"

struct scheduler {
	struct screen_list screens;
	size_t in_class[PRIORITIES];
	struct screen *visible;
	nsec_t shown_at;
	nsec_t due_since; /* when a switch that is still waiting fell due, or NEVER */
};

/* Starts with one screen, which must never be hidden, nor removed before the others. */
void scheduler_init(struct scheduler *scheduler, struct screen *first, nsec_t now);

void scheduler_add(struct scheduler *scheduler, struct screen *screen);

/* Moves a screen so that its turn comes straight after another's, ready to take its place. */
void scheduler_place_after(struct scheduler *scheduler, struct screen *screen,
			   struct screen *other);

/* If it is the visible one, another takes over at once. */
void scheduler_remove(struct scheduler *scheduler, struct screen *screen, nsec_t now);

/* Any switch that this calls for is left to scheduler_advance(). */
void scheduler_set_priority(struct scheduler *scheduler, struct screen *screen,
			    enum priority priority);

/* Lets the screen be visible for so long from now, not counting the time that others are. */
void scheduler_set_timeout(struct scheduler *scheduler, struct screen *screen, nsec_t span,
			   nsec_t now);

/* When the visible screen's time runs out, or NEVER. The caller then removes it. */
nsec_t scheduler_expiry(const struct scheduler *scheduler);

/*
 * Makes any switch that is due, and returns when to call again, or NEVER. A
 * switch waits briefly for a screen on which commands are still arriving, so
 * that it is not seen half built.
 */
nsec_t scheduler_advance(struct scheduler *scheduler, const struct server_settings *settings,
			 nsec_t now);

/* Switches at once to the next or previous screen of the highest class. */
void scheduler_step(struct scheduler *scheduler, bool forward, nsec_t now);

/* Switches at once to this screen. */
void scheduler_show(struct scheduler *scheduler, struct screen *screen, nsec_t now);
