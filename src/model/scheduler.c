/* scheduler.c - decides which screen is visible. */
#include "model/scheduler.h"

/* A screen counts as built once commands have paused this long... */
#define SETTLE_TIME (8 * MILLISECOND)
/* ...but one that never pauses is not kept waiting beyond this. */
#define SETTLE_TIME_MAX (100 * MILLISECOND)

void scheduler_init(struct scheduler *scheduler, struct screen *first, nsec_t now)
{
	*scheduler = (struct scheduler){ .visible = first, .shown_at = now, .due_since = NEVER };
	TAILQ_INIT(&scheduler->screens);
	scheduler_add(scheduler, first);
}

void scheduler_add(struct scheduler *scheduler, struct screen *screen)
{
	TAILQ_INSERT_TAIL(&scheduler->screens, screen, in_rotation);
	scheduler->in_class[screen->priority]++;
}

void scheduler_place_after(struct scheduler *scheduler, struct screen *screen, struct screen *other)
{
	TAILQ_REMOVE(&scheduler->screens, screen, in_rotation);
	TAILQ_INSERT_AFTER(&scheduler->screens, other, screen, in_rotation);
}

void scheduler_set_priority(struct scheduler *scheduler, struct screen *screen,
			    enum priority priority)
{
	scheduler->in_class[screen->priority]--;
	screen->priority = priority;
	scheduler->in_class[priority]++;
}

static enum priority top_class(const struct scheduler *scheduler)
{
	enum priority priority = PRIORITY_INPUT;

	while (priority > PRIORITY_HIDDEN && scheduler->in_class[priority] == 0)
		priority--;
	return priority;
}

/* The next screen of the top class after `screen`, wrapping; from the start if that is NULL. */
static struct screen *next_in_class(struct scheduler *scheduler, struct screen *screen,
				    bool forward)
{
	enum priority wanted = top_class(scheduler);

	do {
		if (screen)
			screen = forward ? TAILQ_NEXT(screen, in_rotation)
					 : TAILQ_PREV(screen, screen_list, in_rotation);
		else
			screen = forward ? TAILQ_FIRST(&scheduler->screens)
					 : TAILQ_LAST(&scheduler->screens, screen_list);
	} while (!screen || screen->priority != wanted);
	return screen;
}

/* The screen to show next: the following one of its class, or the first of a higher class. */
static struct screen *successor(struct scheduler *scheduler)
{
	struct screen *visible = scheduler->visible;

	return next_in_class(scheduler, visible->priority == top_class(scheduler) ? visible : NULL,
			     true);
}

void scheduler_show(struct scheduler *scheduler, struct screen *screen, nsec_t now)
{
	struct screen *old = scheduler->visible;

	scheduler->due_since = NEVER;
	if (screen == old)
		return;
	if (old->time_left != NEVER)
		old->time_left -= now - scheduler->shown_at;
	scheduler->visible = screen;
	scheduler->shown_at = now;
}

void scheduler_step(struct scheduler *scheduler, bool forward, nsec_t now)
{
	scheduler_show(scheduler, next_in_class(scheduler, scheduler->visible, forward), now);
}

void scheduler_remove(struct scheduler *scheduler, struct screen *screen, nsec_t now)
{
	scheduler->in_class[screen->priority]--;
	if (screen == scheduler->visible)
		scheduler_show(scheduler, successor(scheduler), now);
	TAILQ_REMOVE(&scheduler->screens, screen, in_rotation);
}

void scheduler_set_timeout(struct scheduler *scheduler, struct screen *screen, nsec_t span,
			   nsec_t now)
{
	screen->time_left = span + (screen == scheduler->visible ? now - scheduler->shown_at : 0);
}

nsec_t scheduler_expiry(const struct scheduler *scheduler)
{
	nsec_t left = scheduler->visible->time_left;

	return left == NEVER ? NEVER : scheduler->shown_at + left;
}

/* When the visible screen has to give way, or NEVER. */
static nsec_t end_of_turn(const struct scheduler *scheduler, const struct server_settings *settings)
{
	enum priority priority = scheduler->visible->priority;
	bool rotates = priority == PRIORITY_INFO || priority == PRIORITY_FOREGROUND;

	if (priority < top_class(scheduler))
		return scheduler->shown_at;
	if (!rotates || !settings->auto_rotate || scheduler->in_class[priority] < 2)
		return NEVER;
	return scheduler->shown_at + screen_duration(scheduler->visible, settings);
}

nsec_t scheduler_advance(struct scheduler *scheduler, const struct server_settings *settings,
			 nsec_t now)
{
	nsec_t due = end_of_turn(scheduler, settings);
	struct screen *next;
	nsec_t settled;

	if (now < due) {
		scheduler->due_since = NEVER;
		return due;
	}
	next = successor(scheduler);
	scheduler->due_since = MIN(scheduler->due_since, now);
	settled = MIN(next->touched_at + SETTLE_TIME, scheduler->due_since + SETTLE_TIME_MAX);
	if (now < settled)
		return settled;
	scheduler_show(scheduler, next, now);
	return end_of_turn(scheduler, settings);
}
