/* scheduler.c - decides which screen is visible. */
#include "model/scheduler.h"

/* A screen counts as built once commands have paused this long... */
#define SETTLE_TIME (8 * MILLISECOND)
/* ...but one that never pauses is not kept waiting beyond this. */
#define SETTLE_TIME_MAX (100 * MILLISECOND)

/* The state of the highest class, derived from its screens. */
struct scheduler_round {
	const struct scheduler *scheduler;
	enum screen_priority priority;
	bool on_request; /* only some take part, since some have asked to */
	bool rotates;
	size_t count;	     /* of those that take part */
	struct screen *last; /* the one of them that was up last, or NULL */
	struct screen *news; /* the oldest of them that goes ahead of the rotation, or NULL */
};

struct scheduler_choice {
	struct screen *screen;
	bool resumes; /* it goes on with its turn... */
	nsec_t left;  /* ...for this long, or NEVER */
};

void scheduler_init(struct scheduler *scheduler, const struct server_settings *settings,
		    struct screen *first)
{
	*scheduler = (struct scheduler){
		.settings = settings, .fallback = first, .visible = first, .due_since = NEVER
	};
	for (int priority = 0; priority < PRIORITIES; priority++)
		TAILQ_INIT(&scheduler->classes[priority]);
	scheduler_add(scheduler, first);
}

void scheduler_add(struct scheduler *scheduler, struct screen *screen)
{
	screen->rank = ++scheduler->ever_added;
	TAILQ_INSERT_TAIL(&scheduler->classes[screen->priority], screen, in_class);
}

void scheduler_set_class(struct scheduler *scheduler, struct screen *screen,
			 enum screen_priority priority, enum screen_rotation rotation)
{
	screen->rotation = rotation;
	if (priority == screen->priority)
		return;
	/* It arrives anew, unless it is still being built in another's place. */
	if (screen != scheduler->visible && screen->visible_for) {
		screen->turn.priority = PRIORITY_HIDDEN;
		screen->turn.waited = 0;
	}
	TAILQ_REMOVE(&scheduler->classes[screen->priority], screen, in_class);
	TAILQ_INSERT_TAIL(&scheduler->classes[priority], screen, in_class);
	screen->priority = priority;
}

static bool has_had_turn(const struct scheduler_round *round, const struct screen *screen)
{
	return screen->turn.priority == round->priority;
}

/* One that has not asked to rotate does so if it was up before those that have. */
static bool takes_part(const struct scheduler_round *round, const struct screen *screen)
{
	return !round->on_request || screen->rotation == ROTATION_ON || has_had_turn(round, screen);
}

/* Whether it goes ahead of the rotation: a new alert, or a new post where nothing rotates. */
static bool is_news(const struct scheduler_round *round, const struct screen *screen)
{
	if (round->priority == PRIORITY_ALERT)
		return screen->rotation == ROTATION_ON && !has_had_turn(round, screen);
	return screen->posted && !screen->visible_for && round->priority != PRIORITY_INPUT &&
	       !round->rotates && !round->scheduler->held;
}

static struct screen *find_oldest_news(const struct scheduler_round *round)
{
	struct screen *oldest = NULL, *screen;

	TAILQ_FOREACH (screen, &round->scheduler->classes[round->priority], in_class)
		if (screen != round->last && is_news(round, screen) && takes_part(round, screen) &&
		    (!oldest ||
		     MAX(screen->posted, screen->rank) < MAX(oldest->posted, oldest->rank)))
			oldest = screen;
	return oldest;
}

static struct scheduler_round find_round(const struct scheduler *scheduler)
{
	struct scheduler_round round = { scheduler, PRIORITY_INPUT };
	bool auto_rotate = scheduler->settings->auto_rotate;
	struct screen *screen;

	while (round.priority > PRIORITY_HIDDEN && TAILQ_EMPTY(&scheduler->classes[round.priority]))
		round.priority--;
	if (round.priority == PRIORITY_HIDDEN)
		return round;

	if (round.priority == PRIORITY_ALERT || round.priority == PRIORITY_BACKGROUND) {
		TAILQ_FOREACH (screen, &scheduler->classes[round.priority], in_class)
			round.on_request |= screen->rotation == ROTATION_ON;
		/* Alerts take turns whatever AutoRotate says, or all but one would go unseen. */
		round.rotates =
			round.on_request && (auto_rotate || round.priority == PRIORITY_ALERT);
	} else {
		round.rotates = auto_rotate && round.priority != PRIORITY_INPUT;
	}
	TAILQ_FOREACH (screen, &scheduler->classes[round.priority], in_class) {
		round.count += takes_part(&round, screen);
		if (has_had_turn(&round, screen) &&
		    (!round.last || screen->turn.number > round.last->turn.number))
			round.last = screen;
	}
	round.news = find_oldest_news(&round);
	return round;
}

static bool has_waited_longer(const struct screen *a, const struct screen *b)
{
	if (a->turn.waited != b->turn.waited)
		return a->turn.waited > b->turn.waited;
	return a->turn.number != b->turn.number ? a->turn.number < b->turn.number
						: a->rank < b->rank;
}

static struct screen *find_longest_waiting(const struct scheduler_round *round)
{
	struct screen *longest = NULL, *screen;

	TAILQ_FOREACH (screen, &round->scheduler->classes[round->priority], in_class)
		if (takes_part(round, screen) && (!longest || has_waited_longer(screen, longest)))
			longest = screen;
	return longest;
}

/* The next by rank after the one that was up last. The subtraction wraps round to the first. */
static struct screen *find_successor(const struct scheduler_round *round)
{
	uint64_t from = round->last ? round->last->rank + 1 : 0;
	struct screen *nearest = NULL, *screen;

	TAILQ_FOREACH (screen, &round->scheduler->classes[round->priority], in_class)
		if (screen != round->last && takes_part(round, screen) &&
		    (!nearest || screen->rank - from < nearest->rank - from))
			nearest = screen;
	return nearest;
}

/*
 * Whose turn is next, or NULL if the last one stays. It is the screen that has waited
 * longest, which keeps a rotation in its order however often it is interrupted.
 */
static struct screen *find_next(const struct scheduler_round *round)
{
	struct screen *successor = find_successor(round), *longest = find_longest_waiting(round);
	struct screen *newcomer = round->news;

	if (!successor || (round->last && !round->rotates))
		return round->news;

	/* News joins that order at once, and any other new screen where its rank puts it... */
	if (!newcomer && !has_had_turn(round, successor))
		newcomer = successor;
	/* ...but not ahead of one that has waited a whole round, or a stream of them would starve
	 * it. */
	if (newcomer)
		return longest->turn.waited < round->count ? newcomer : longest;

	/* When the order has been changed, one round by rank sets up the new one. */
	return successor->turn.number <= round->scheduler->ordered_at ? successor : longest;
}

/* What is left of the last screen's turn. `current` is as in struct scheduler_picture. */
static nsec_t time_left(const struct scheduler_round *round, bool current)
{
	const struct screen *last = round->last;
	bool undrawn = last == round->scheduler->visible && !current;
	nsec_t length = screen_duration(last, round->scheduler->settings);
	nsec_t hold = last->options.hold;

	/* Only drawing shows whether a text scrolls, so until then assume that it does. */
	if (hold && !undrawn && !screen_any_scroll(last, scroll_is_in_pass))
		hold = 0;

	if (!round->news)
		length = MAX(length, hold);
	else if (round->priority == PRIORITY_ALERT) /* it will get further turns */
		length = MIN(MAX(length, hold), READING_TIME);
	else /* nothing rotates, so this is its only chance to be read */
		length = MAX(READING_TIME, hold);
	return length - (last->turn.clock - last->turn.start);
}

/* Whether no other screen has been up since it was. */
static bool is_uninterrupted(const struct scheduler *scheduler, const struct screen *screen)
{
	return screen->turn.number == scheduler->turns;
}

/* The last screen finishes its turn, and then the next begins one. */
static struct scheduler_choice choose(const struct scheduler *scheduler, bool current)
{
	struct scheduler_round round = find_round(scheduler);
	struct screen *last = round.count ? round.last : scheduler->fallback;
	struct screen *next = round.count ? find_next(&round) : NULL;
	nsec_t left = round.last ? time_left(&round, current) : 0;

	if (left > 0)
		return (struct scheduler_choice){ last, .resumes = true, next ? left : NEVER };
	if (next)
		return (struct scheduler_choice){ next, .resumes = false };
	return (struct scheduler_choice){ last, is_uninterrupted(scheduler, last), NEVER };
}

bool scheduler_gives_turn(const struct scheduler *scheduler, const struct screen *screen)
{
	struct scheduler_round round = find_round(scheduler);

	return round.count && screen->priority == round.priority &&
	       (screen == choose(scheduler, false).screen ||
		(takes_part(&round, screen) && (round.rotates || is_news(&round, screen))));
}

nsec_t scheduler_visible_time(const struct scheduler *scheduler, const struct screen *screen,
			      nsec_t now)
{
	bool runs = screen == scheduler->visible && scheduler->running;

	return screen->visible_for + (runs ? now - scheduler->counted_at : 0);
}

nsec_t scheduler_time_of(const struct scheduler *scheduler, nsec_t visible_time)
{
	if (visible_time == NEVER || !scheduler->running)
		return NEVER;
	return scheduler->counted_at + visible_time - scheduler->visible->visible_for;
}

void scheduler_count_time(struct scheduler *scheduler, nsec_t now)
{
	if (!scheduler->running)
		return;
	scheduler->visible->visible_for += now - scheduler->counted_at;
	scheduler->visible->turn.clock += now - scheduler->counted_at;
	scheduler->counted_at = now;
}

void scheduler_show(struct scheduler *scheduler, struct screen *screen, bool resumes, nsec_t now)
{
	scheduler_count_time(scheduler, now);
	if (screen != scheduler->visible)
		scheduler->due_since = NEVER;
	scheduler->visible = screen;
	scheduler->running = true;
	/* The picture of one that was rebuilt has been up all the while. */
	if (resumes && is_uninterrupted(scheduler, screen)) {
		scheduler_count_time(scheduler, now);
		return;
	}
	scheduler->counted_at = now;
	screen->turn.number = ++scheduler->turns;
	if (!resumes)
		screen_begin_turn(screen, scheduler->settings);
}

struct screen *scheduler_neighbour(const struct scheduler *scheduler, bool forward)
{
	struct scheduler_round round = find_round(scheduler);
	struct screen *nearest = scheduler->visible, *screen;
	uint64_t least = UINT64_MAX;

	TAILQ_FOREACH (screen, &scheduler->classes[round.priority], in_class) {
		uint64_t ahead = screen->rank - scheduler->visible->rank;
		uint64_t distance = (forward ? ahead : -ahead) - 1;

		if (round.count && distance <= least) {
			nearest = screen;
			least = distance;
		}
	}
	return nearest;
}

/* Its successor's clock does not run yet, since the panel may not get to see it. */
void scheduler_remove(struct scheduler *scheduler, struct screen *screen, nsec_t now)
{
	scheduler_count_time(scheduler, now);
	TAILQ_REMOVE(&scheduler->classes[screen->priority], screen, in_class);
	if (screen == scheduler->visible) {
		scheduler->visible = choose(scheduler, true).screen;
		scheduler->running = false;
		scheduler->due_since = NEVER;
	}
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

nsec_t scheduler_advance(struct scheduler *scheduler, struct scheduler_picture picture, nsec_t now)
{
	struct scheduler_choice choice;
	struct screen *other;

	scheduler_count_time(scheduler, now);
	choice = choose(scheduler, picture.current);
	if (choice.screen != scheduler->visible) {
		nsec_t due = settled_at(scheduler, choice.screen, picture.rebuilt_at, now);

		if (now < due)
			return due;
	} else if (picture.rebuilt_at && !scheduler->running) {
		return NEVER;
	} else if (picture.current) {
		scheduler->due_since = NEVER;
	}

	if (!choice.resumes)
		TAILQ_FOREACH (other, &scheduler->classes[choice.screen->priority], in_class)
			other->turn.waited++;
	scheduler_show(scheduler, choice.screen, choice.resumes, now);
	if (!choice.resumes)
		choice = choose(scheduler, false);
	return choice.left == NEVER ? NEVER : now + choice.left;
}
