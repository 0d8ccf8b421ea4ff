/*
 * scheduler.h - decides which screen is visible.
 *
 * The highest class that has a screen is shown. Its screens take turns in the
 * order they were added, though alert and background screens only if they have
 * asked to. A turn counts only visible time, so an interrupted rotation goes on
 * where it was. No screen waits for more than a round, whatever comes and goes.
 */
#pragma once

#include "model/screen.h"

/* A screen is up for this long before a new alert or post cuts its turn short. */
#define READING_TIME (2 * SECOND)

struct scheduler {
	const struct server_settings *settings;
	struct screen_list classes[PRIORITIES];
	struct screen *fallback, *visible;
	uint64_t ever_added;
	uint64_t turns;	     /* how often another screen has come up, or a turn has begun */
	uint64_t ordered_at; /* set to `turns`, it makes the next round go by rank alone */
	nsec_t counted_at;   /* visible time has been counted up to here */
	bool running; /* false from the removal of a visible screen until the panel gets another */
	nsec_t due_since; /* when a switch that is still waiting fell due, or NEVER */
	bool held;	  /* a user has stopped the rotation, so posts do not take over either */
};

/* What the panel has of the visible screen. */
struct scheduler_picture {
	bool current; /* all of it */
	/* Nothing, while a deleted screen may yet come back: the last command of that. Else 0. */
	nsec_t rebuilt_at;
};

/*
 * Starts with one screen, which is removed last, and shows even when hidden if all
 * others are. The settings are borrowed. The scheduler must not be moved.
 */
void scheduler_init(struct scheduler *scheduler, const struct server_settings *settings,
		    struct screen *first);

void scheduler_add(struct scheduler *scheduler, struct screen *screen);

/* If it is the visible one, another takes over at once. */
void scheduler_remove(struct scheduler *scheduler, struct screen *screen, nsec_t now);

/* Any switch that this calls for is left to scheduler_advance(). */
void scheduler_set_class(struct scheduler *scheduler, struct screen *screen,
			 enum screen_priority priority, enum screen_rotation rotation);

/* Whether it is visible, or its turn will come as things stand. */
bool scheduler_gives_turn(const struct scheduler *scheduler, const struct screen *screen);

/* Brings the visible screen's clock up to date. */
void scheduler_count_time(struct scheduler *scheduler, nsec_t now);

/* For how long the screen has been visible, over all its turns. */
nsec_t scheduler_visible_time(const struct scheduler *scheduler, const struct screen *screen,
			      nsec_t now);

/* When the visible screen will have been visible for that long, or NEVER. */
nsec_t scheduler_time_of(const struct scheduler *scheduler, nsec_t visible_time);

/*
 * Makes any switch that is due, and returns when to call again, or NEVER. A switch waits
 * briefly for a screen on which commands are still arriving, so that it is not seen half built.
 */
nsec_t scheduler_advance(struct scheduler *scheduler, struct scheduler_picture picture, nsec_t now);

/* The next or the previous screen of the highest class. */
struct screen *scheduler_neighbour(const struct scheduler *scheduler, bool forward);

/* Switches at once to this screen, which begins a turn unless it `resumes` the one it has. */
void scheduler_show(struct scheduler *scheduler, struct screen *screen, bool resumes, nsec_t now);
