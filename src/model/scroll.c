/* scroll.c - how far a text or a frame has scrolled. */
#include "model/scroll.h"

#include <limits.h>

#include "base/macros.h"

/* The beginning of a text shows for at least this long. */
#define REST_FRAMES 6

/* Slower speeds would overflow a deadline, and longer distances a phase. */
#define STEP_FRAMES_MAX 1000000
#define DISTANCE_MAX	(INT_MAX / 4)

nsec_t scroll_align(nsec_t time, nsec_t tick)
{
	return (time + tick * 3 / 4) / tick * tick;
}

/* The phase at which the end of the text has had its time. */
static int64_t end_of_pass(const struct scroll *scroll, const struct scroll_path *path)
{
	if (path->mode == SCROLL_MODE_LOOP)
		return scroll->reach - path->window + 2;
	return scroll->reach + (path->mode == SCROLL_MODE_BOUNCE ? 2 : 1);
}

static int offset_of(const struct scroll *scroll, const struct scroll_path *path)
{
	int offset = scroll->phase;

	if (path->mode == SCROLL_MODE_BOUNCE)
		offset = MIN(offset, 2 * scroll->reach + path->dwell - offset);
	return (int)CLAMP(offset, 0, path->distance);
}

/* Takes one step. Returns false on reaching an end, which even the fastest speed must show. */
static bool step(struct scroll *scroll, const struct scroll_path *path)
{
	int last = scroll->reach + path->dwell;
	int from = offset_of(scroll, path), to;

	if (++scroll->phase == end_of_pass(scroll, path)) {
		scroll->passed = true;
		scroll->restarted = false;
		scroll->unread -= scroll->unread > 0;
	}
	if (scroll->phase >= (path->mode == SCROLL_MODE_BOUNCE ? 2 * last : last + 1)) {
		scroll->phase = 0;
		scroll->reach = (int)MIN(path->distance, DISTANCE_MAX);
	}
	to = offset_of(scroll, path);
	return path->mode == SCROLL_MODE_LOOP || to == from || (to != 0 && to != path->distance);
}

/* On the way out, a row's longest text sets the reach. Else the present one does. */
static void fit_reach(struct scroll *scroll, const struct scroll_path *path)
{
	int distance = (int)MIN(path->distance, DISTANCE_MAX);
	int to_go_back = 2 * scroll->reach + path->dwell - scroll->phase;

	if (path->mode == SCROLL_MODE_BOUNCE && to_go_back < scroll->reach) {
		scroll->phase = 2 * distance + path->dwell - MIN(to_go_back, distance - 1);
		scroll->reach = distance;
	} else if (scroll->moved) {
		scroll->phase = MIN(scroll->phase, distance);
		scroll->reach = distance;
	} else if (scroll->phase <= scroll->reach) {
		scroll->reach = MAX(scroll->reach, distance);
	}
	scroll->moved = false;
}

/* Of two texts that alternate, neither gets two starts in a row, or only one end might show. */
static bool has_new_letters(const struct scroll *scroll, const struct scroll_path *path)
{
	return path->text.letters != scroll->text.letters &&
	       path->text.letters != scroll->restarted_for;
}

/* Starts over if the rule says so. */
static void follow_text(struct scroll *scroll, const struct scroll_path *path,
			const struct scroll_clock *clock, nsec_t step_time)
{
	nsec_t rest = path->by_rows ? 0 : MAX(REST_FRAMES * clock->frame - step_time, 0);
	bool returns = !scroll->moving && clock->now - scroll->drawn_at > REBUILD_TIME_MAX;
	bool starts = !scroll->started || (returns && scroll->passed && !scroll->restarted);
	bool restarts = !starts && !scroll->restarted && has_new_letters(scroll, path);

	if (starts || restarts) {
		scroll->step_at = scroll_align(clock->now + rest, clock->tick);
		scroll->phase = scroll->reach = 0;
		scroll->unread = MIN(scroll->unread, 1);
		scroll->started = true;
		scroll->restarted = restarts;
		scroll->restarted_for = restarts ? path->text.letters : 0;
	}
	/* The rest of a page's time would be a flash. Only once, so that short turns add up. */
	if (returns && path->by_rows && path->window == 1 && !scroll->repeated && !starts &&
	    clock->now < scroll->step_at + step_time) {
		scroll->step_at = scroll_align(clock->now, clock->tick);
		scroll->repeated = true;
	}
	scroll->passed &= !returns;
	fit_reach(scroll, path);
	if (path->text.all != scroll->text.all)
		scroll->unread = scroll->phase && scroll->phase < end_of_pass(scroll, path) ? 2 : 1;
	scroll->text = path->text;
	scroll->moving = true;
	scroll->drawn_at = clock->now;
}

int scroll_advance(struct scroll *scroll, const struct scroll_path *path,
		   const struct scroll_clock *clock, nsec_t *deadline)
{
	nsec_t wanted = CLAMP(path->speed, 1, STEP_FRAMES_MAX) * clock->frame;
	nsec_t step_time = howmany(wanted, clock->tick) * clock->tick;
	nsec_t tick_start = clock->now - clock->now % clock->tick;
	nsec_t due;

	if (path->speed == 0 || path->distance <= 0) {
		scroll_stop(scroll, clock->now);
		scroll->text.all = scroll->unread = 0;
		return 0;
	}
	follow_text(scroll, path, clock, step_time);

	/* One move however late this call is, and of at most a window, so nothing is skipped. */
	if (clock->now >= scroll->step_at + step_time && !path->waits) {
		int64_t steps = MAX(-(int64_t)path->speed, 1) * ((step_time + wanted / 2) / wanted);

		steps = CLAMP(steps, 1, MAX(path->window, 1));
		while (step(scroll, path) && --steps)
			continue;
		scroll->step_at = tick_start;
		scroll->repeated = false;
	}
	due = scroll->step_at + step_time;
	*deadline = MIN(*deadline, due > clock->now ? due : tick_start + step_time);
	return offset_of(scroll, path);
}

bool scroll_is_in_pass(const struct scroll *scroll)
{
	return scroll->moving && !scroll->passed;
}

bool scroll_has_text_to_go(const struct scroll *scroll)
{
	return scroll->moving && (!scroll->passed || scroll->restarted);
}

bool scroll_is_unread(const struct scroll *scroll)
{
	return scroll->unread;
}

void scroll_stop(struct scroll *scroll, nsec_t since)
{
	scroll->drawn_at = scroll->moving ? since : MIN(scroll->drawn_at, since);
	scroll->moving = false;
}
