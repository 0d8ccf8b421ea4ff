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

/*
 * On the way out the reach only grows, so that a text whose length keeps changing
 * still shows its end. On the way back it is the present text's, at the same offset.
 */
static void fit_reach(struct scroll *scroll, const struct scroll_path *path)
{
	int distance = (int)MIN(path->distance, DISTANCE_MAX);
	int to_go_back = 2 * scroll->reach + path->dwell - scroll->phase;

	if (scroll->phase <= scroll->reach) {
		scroll->reach = MAX(scroll->reach, distance);
	} else if (path->mode == SCROLL_MODE_BOUNCE && to_go_back < scroll->reach) {
		scroll->phase = 2 * distance + path->dwell - MIN(to_go_back, distance - 1);
		scroll->reach = distance;
	}
}

static void start_over(struct scroll *scroll, const struct scroll_path *path,
		       const struct scroll_clock *clock, nsec_t step_time)
{
	nsec_t rest = path->by_rows ? 0 : MAX(REST_FRAMES * clock->frame - step_time, 0);

	scroll->step_at = scroll_align(clock->now + rest, clock->tick);
	scroll->phase = scroll->reach = 0;
	scroll->unread = MIN(scroll->unread, 1);
}

/* A text that has been read starts over. Any other goes on where it was. */
static void come_into_sight(struct scroll *scroll, const struct scroll_path *path,
			    const struct scroll_clock *clock, nsec_t step_time)
{
	bool is_page = path->by_rows && path->window == 1;

	if (scroll->state == SCROLL_STATE_NEW || (scroll->passed && !scroll->restarted)) {
		start_over(scroll, path, clock, step_time);
		scroll->text.letters = path->text.letters;
		scroll->restarted_for = 0;
	} else if (is_page && !scroll->repeated && clock->now < scroll->step_at + step_time) {
		/* The rest of its time would be a flash. Only once, so that short turns add up. */
		scroll->step_at = scroll_align(clock->now, clock->tick);
		scroll->repeated = true;
	}
	scroll->passed = false;
}

static void follow_text(struct scroll *scroll, const struct scroll_path *path,
			const struct scroll_clock *clock, nsec_t step_time)
{
	uint32_t letters = path->text.letters;

	/* Of two texts that alternate, neither gets two starts in a row, or only one end might
	 * show. */
	if (letters != scroll->text.letters && !scroll->restarted &&
	    letters != scroll->restarted_for) {
		start_over(scroll, path, clock, step_time);
		scroll->restarted = true;
		scroll->restarted_for = letters;
	}
	fit_reach(scroll, path);

	/* After an edit in mid-pass, the part that has gone by needs the next pass too. */
	if (path->text.all != scroll->text.all)
		scroll->unread = scroll->phase && scroll->phase < end_of_pass(scroll, path) ? 2 : 1;
	scroll->text = path->text;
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
	if (scroll->state == SCROLL_STATE_NEW || (scroll->state == SCROLL_STATE_STOPPED &&
						  clock->now - scroll->drawn_at > REBUILD_TIME_MAX))
		come_into_sight(scroll, path, clock, step_time);
	follow_text(scroll, path, clock, step_time);
	scroll->state = SCROLL_STATE_MOVING;
	scroll->drawn_at = clock->now;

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
	return scroll->state == SCROLL_STATE_MOVING && !scroll->passed;
}

bool scroll_has_text_to_go(const struct scroll *scroll)
{
	return scroll->state == SCROLL_STATE_MOVING && (!scroll->passed || scroll->restarted);
}

bool scroll_is_unread(const struct scroll *scroll)
{
	return scroll->unread;
}

void scroll_change_row(struct scroll *scroll)
{
	scroll->reach = MIN(scroll->reach, scroll->phase);
}

void scroll_stop(struct scroll *scroll, nsec_t since)
{
	if (scroll->state == SCROLL_STATE_MOVING) {
		scroll->state = SCROLL_STATE_STOPPED;
		scroll->drawn_at = since;
	}
	scroll->drawn_at = MIN(scroll->drawn_at, since);
}
