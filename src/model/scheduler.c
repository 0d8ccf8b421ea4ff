/* scheduler.c - decides which screen is visible. */
#include "model/scheduler.h"

/* A screen counts as built once commands have paused this long... */
#define SETTLE_TIME (8 * MILLISECOND)
/* ...but one that never pauses is not kept waiting beyond this. */
#define SETTLE_TIME_MAX (100 * MILLISECOND)

void scheduler_init(struct scheduler *scheduler, struct screen *first, nsec_t now)
{
	*scheduler = (struct scheduler){ .fallback = first,
					 .visible = first,
					 .shown_at = now,
					 .turn = now,
					 .due_since = NEVER };
	TAILQ_INIT(&scheduler->screens);
	scheduler_add(scheduler, first);
}

static void count_in(struct scheduler *scheduler, const struct screen *screen)
{
	scheduler->in_class[screen->priority]++;
	scheduler->rotating[screen->priority] += screen->rotation != ROTATION_OFF;
}

static void count_out(struct scheduler *scheduler, const struct screen *screen)
{
	scheduler->in_class[screen->priority]--;
	scheduler->rotating[screen->priority] -= screen->rotation != ROTATION_OFF;
}

void scheduler_add(struct scheduler *scheduler, struct screen *screen)
{
	screen->rank = scheduler->ever_added++;
	TAILQ_INSERT_TAIL(&scheduler->screens, screen, in_rotation);
	count_in(scheduler, screen);
}

void scheduler_set_class(struct scheduler *scheduler, struct screen *screen,
			 enum screen_priority priority, enum screen_rotation rotation)
{
	bool interrupts = priority == PRIORITY_ALERT && rotation == ROTATION_ON &&
			  (screen->priority != priority || screen->rotation != rotation);

	count_out(scheduler, screen);
	if (rotation == ROTATION_JOINED && priority != screen->priority)
		rotation = ROTATION_OFF;
	screen->priority = priority;
	screen->rotation = rotation;
	count_in(scheduler, screen);

	if (interrupts && screen != scheduler->visible && screen != scheduler->urgent) {
		scheduler->urgent = screen;
		scheduler->urgent_turn = NEVER;
	}
}

static enum screen_priority top_class(const struct scheduler *scheduler)
{
	enum screen_priority priority = PRIORITY_INPUT;

	while (priority > PRIORITY_HIDDEN && scheduler->in_class[priority] == 0)
		priority--;
	return priority;
}

static bool may_show(const struct scheduler *scheduler, const struct screen *screen)
{
	enum screen_priority top = top_class(scheduler);

	return top == PRIORITY_HIDDEN ? screen == scheduler->fallback : screen->priority == top;
}

/* Whether screens of the class take turns only if they ask to. */
static bool rotates_on_request(enum screen_priority priority)
{
	return priority == PRIORITY_ALERT || priority == PRIORITY_BACKGROUND;
}

/* The next screen of the top class after `screen`, wrapping; from the start if that is NULL. */
static struct screen *next_in_class(struct scheduler *scheduler, struct screen *screen,
				    bool forward)
{
	do {
		if (screen)
			screen = forward ? TAILQ_NEXT(screen, in_rotation)
					 : TAILQ_PREV(screen, screen_list, in_rotation);
		else
			screen = forward ? TAILQ_FIRST(&scheduler->screens)
					 : TAILQ_LAST(&scheduler->screens, screen_list);
	} while (!screen || !may_show(scheduler, screen));
	return screen;
}

/* The screen to show next: the following one of its class, or the first of a higher class. */
static struct screen *successor(struct scheduler *scheduler)
{
	enum screen_priority top = top_class(scheduler);
	bool only_rotating = rotates_on_request(top) && scheduler->rotating[top];
	struct screen *next = scheduler->visible->priority == top ? scheduler->visible : NULL;

	do
		next = next_in_class(scheduler, next, true);
	while (only_rotating && next->rotation == ROTATION_OFF);
	return next;
}

void scheduler_show(struct scheduler *scheduler, struct screen *screen, nsec_t now)
{
	struct screen *old = scheduler->visible;

	scheduler->due_since = NEVER;
	if (screen == old)
		return;
	old->visible_for += now - scheduler->shown_at;
	screen_pause(old, now);
	scheduler->visible = screen;
	scheduler->shown_at = scheduler->turn = now;
	scheduler->unread = true;
	scheduler->hold_over = false;
	if (screen == scheduler->urgent) {
		scheduler->turn = MIN(now, scheduler->urgent_turn);
		scheduler->urgent = NULL;
	}
}

void scheduler_step(struct scheduler *scheduler, bool forward, nsec_t now)
{
	scheduler_show(scheduler, next_in_class(scheduler, scheduler->visible, forward), now);
}

void scheduler_remove(struct scheduler *scheduler, struct screen *screen, nsec_t now)
{
	count_out(scheduler, screen);
	if (screen == scheduler->urgent)
		scheduler->urgent = NULL;
	if (screen == scheduler->visible)
		scheduler_show(scheduler, successor(scheduler), now);
	TAILQ_REMOVE(&scheduler->screens, screen, in_rotation);
}

struct scheduler_place scheduler_place_of(const struct scheduler *scheduler,
					  const struct screen *screen)
{
	bool visible = screen == scheduler->visible;

	return (struct scheduler_place){
		.rank = screen->rank,
		.has_turn = visible || screen == scheduler->urgent,
		.turn = visible ? scheduler->turn : scheduler->urgent_turn,
	};
}

/*
 * When several screens are rebuilt, each is visible for an instant as the one
 * before it goes. The turn that counts is the one that began first.
 */
static bool resumes_turn(const struct scheduler *scheduler, struct scheduler_place place)
{
	nsec_t present = scheduler->urgent ? scheduler->urgent_turn : scheduler->turn;

	return place.has_turn && (place.turn == NEVER || place.turn <= present);
}

void scheduler_take_place(struct scheduler *scheduler, struct screen *screen,
			  struct scheduler_place place)
{
	struct screen *before;

	TAILQ_REMOVE(&scheduler->screens, screen, in_rotation);
	before = TAILQ_LAST(&scheduler->screens, screen_list);
	while (before->rank > place.rank)
		before = TAILQ_PREV(before, screen_list, in_rotation);
	TAILQ_INSERT_AFTER(&scheduler->screens, before, screen, in_rotation);
	screen->rank = place.rank;

	if (screen != scheduler->visible && resumes_turn(scheduler, place)) {
		scheduler->urgent = screen;
		scheduler->urgent_turn = place.turn;
	}
}

void scheduler_replace(struct scheduler *scheduler, struct screen *screen, struct screen *old,
		       nsec_t now)
{
	struct scheduler_place place = scheduler_place_of(scheduler, old);

	/* One that changes class starts a turn of its own, when that class has one. */
	if (screen->priority != old->priority)
		place.has_turn = false;
	else if (screen == scheduler->urgent)
		scheduler->urgent = NULL;

	if (place.has_turn && old == scheduler->visible) {
		scheduler_show(scheduler, screen, now);
		scheduler->turn = place.turn;
	}
	scheduler_take_place(scheduler, screen, place);
}

void scheduler_text_replaced(struct scheduler *scheduler, const struct screen *screen,
			     const struct server_settings *settings, nsec_t now)
{
	if (screen == scheduler->visible &&
	    now >= scheduler->turn + screen_duration(screen, settings))
		scheduler->hold_over = true;
}

nsec_t scheduler_visible_time(const struct scheduler *scheduler, const struct screen *screen,
			      nsec_t now)
{
	return screen->visible_for + (screen == scheduler->visible ? now - scheduler->shown_at : 0);
}

nsec_t scheduler_time_of(const struct scheduler *scheduler, nsec_t visible_time)
{
	if (visible_time == NEVER)
		return NEVER;
	return scheduler->shown_at + visible_time - scheduler->visible->visible_for;
}

/* When the visible screen has to give way, or NEVER. */
static nsec_t end_of_turn(const struct scheduler *scheduler, const struct server_settings *settings)
{
	const struct screen *visible = scheduler->visible;
	enum screen_priority priority = visible->priority;
	const size_t *counts =
		rotates_on_request(priority) ? scheduler->rotating : scheduler->in_class;
	nsec_t duration = screen_duration(visible, settings);
	nsec_t hold = scheduler->unread && !scheduler->hold_over ? visible->options.hold : 0;

	if (!may_show(scheduler, visible))
		return scheduler->turn;
	/* Alerts take turns whatever AutoRotate says, or all but one would go unseen. */
	if (priority == PRIORITY_HIDDEN || priority == PRIORITY_INPUT || counts[priority] < 2 ||
	    (!settings->auto_rotate && priority != PRIORITY_ALERT))
		return NEVER;
	return scheduler->turn + MAX(duration, hold);
}

/* When a switch to this screen may be made. */
static nsec_t settled_at(struct scheduler *scheduler, const struct screen *next, nsec_t rebuilt_at,
			 nsec_t now)
{
	const struct screen *visible = scheduler->visible;
	/* A screen that has just hidden itself may be about to come back. */
	bool hid = visible->priority == PRIORITY_HIDDEN;
	nsec_t touched_at = MAX(next->touched_at, hid ? visible->touched_at : 0);

	scheduler->due_since = MIN(scheduler->due_since, now);
	return MIN(MAX(touched_at, rebuilt_at) + SETTLE_TIME,
		   scheduler->due_since + SETTLE_TIME_MAX);
}

nsec_t scheduler_advance(struct scheduler *scheduler, const struct server_settings *settings,
			 nsec_t rebuilt_at, nsec_t now)
{
	struct screen *visible = scheduler->visible;

	if (visible->rotation == ROTATION_OFF && rotates_on_request(visible->priority) &&
	    scheduler->rotating[visible->priority])
		scheduler_set_class(scheduler, visible, visible->priority, ROTATION_JOINED);

	for (;;) {
		nsec_t due = scheduler->urgent ? now : end_of_turn(scheduler, settings);
		struct screen *next;

		if (now < due) {
			scheduler->due_since = NEVER;
			return due;
		}
		next = scheduler->urgent ? scheduler->urgent : successor(scheduler);
		due = settled_at(scheduler, next, rebuilt_at, now);
		if (now < due)
			return due;
		if (may_show(scheduler, next))
			scheduler_show(scheduler, next, now);
		else
			scheduler->urgent = NULL;
	}
}
