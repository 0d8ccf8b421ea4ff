/*
 * scheduler.h - decides which screen is visible.
 *
 * The highest class that has a screen is shown. Info and foreground screens
 * take turns, in the order they were added; alert and background screens do so
 * only if they have asked to. It does no I/O and reads no clock.
 */
#pragma once

#include "model/screen.h"

struct scheduler {
	struct screen_list screens;
	size_t in_class[PRIORITIES];
	size_t rotating[PRIORITIES]; /* those of them that are not ROTATION_OFF */
	uint64_t ever_added;
	struct screen *fallback;

	struct screen *visible;
	nsec_t shown_at;
	nsec_t turn;	/* when its turn began: earlier than shown_at if it took the turn over */
	bool unread;	/* it has text to scroll through yet. The caller clears this. */
	bool hold_over; /* its turn no longer waits for that */

	/* A screen that is to show out of turn, or NULL; and the turn it takes over, or NEVER. */
	struct screen *urgent;
	nsec_t urgent_turn;
	nsec_t due_since; /* when a switch that is still waiting fell due, or NEVER */
};

/* Where a screen stands, for a replacement to take over. */
struct scheduler_place {
	uint64_t rank;
	bool has_turn; /* it is visible, or about to be */
	nsec_t turn;
};

/* Starts with one screen, which is removed last, and shows even when hidden if all others are. */
void scheduler_init(struct scheduler *scheduler, struct screen *first, nsec_t now);

void scheduler_add(struct scheduler *scheduler, struct screen *screen);

/* If it is the visible one, another takes over at once. */
void scheduler_remove(struct scheduler *scheduler, struct screen *screen, nsec_t now);

struct scheduler_place scheduler_place_of(const struct scheduler *scheduler,
					  const struct screen *screen);

/* Moves a screen to that place in the rotation, and gives it the rest of any turn. */
void scheduler_take_place(struct scheduler *scheduler, struct screen *screen,
			  struct scheduler_place place);

/* The same for a complete screen and one about to be removed, with no wait for the switch. */
void scheduler_replace(struct scheduler *scheduler, struct screen *screen, struct screen *old,
		       nsec_t now);

/* Any switch that this calls for is left to scheduler_advance(). */
void scheduler_set_class(struct scheduler *scheduler, struct screen *screen,
			 enum screen_priority priority, enum screen_rotation rotation);

/*
 * Says that a scrolling text has been replaced by a new one. If the turn is past its
 * duration it ends, or a stream of long lines would hold every turn to its bound.
 */
void scheduler_text_replaced(struct scheduler *scheduler, const struct screen *screen,
			     const struct server_settings *settings, nsec_t now);

/* For how long the screen has been visible, over all its turns. */
nsec_t scheduler_visible_time(const struct scheduler *scheduler, const struct screen *screen,
			      nsec_t now);

/* When the visible screen will have been visible for that long. NEVER gives NEVER. */
nsec_t scheduler_time_of(const struct scheduler *scheduler, nsec_t visible_time);

/*
 * Makes any switch that is due, and returns when to call again, or NEVER. A
 * switch waits briefly for a screen on which commands are still arriving, so
 * that it is not seen half built. It waits likewise after `rebuilt_at`: the last
 * command of a rebuild that may yet bring the deleted visible screen back, or 0.
 */
nsec_t scheduler_advance(struct scheduler *scheduler, const struct server_settings *settings,
			 nsec_t rebuilt_at, nsec_t now);

/* Switches at once to the next or previous screen of the highest class. */
void scheduler_step(struct scheduler *scheduler, bool forward, nsec_t now);

/* Switches at once to this screen. */
void scheduler_show(struct scheduler *scheduler, struct screen *screen, nsec_t now);
