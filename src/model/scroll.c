/* scroll.c - how far a text or a frame has scrolled. */
#include "model/scroll.h"

#include "base/macros.h"

/* The beginning of a text shows for at least this long. */
#define REST_FRAMES 6

/* A text resumes so many cells back, but by at most a third of what its last turn gained. */
#define RESUME_CELLS 3

/* Slower speeds would overflow a deadline. */
#define STEP_FRAMES_MAX 1000000

/* Percentages of a text that a change leaves as it was; see scroll_follow_edit(). */
#define EDIT_SIMILARITY	   75
#define REWRITE_SIMILARITY 33

/* So many letters exchanged for others are another word, however much else stays. */
#define REWRITE_LETTERS 3

/* So many rewrites in a row start over. */
#define REWRITES_RESTARTED 2

static int step_frames(const struct scroll_path *path)
{
	return CLAMP(path->speed, 1, STEP_FRAMES_MAX);
}

/* The start of the next frame, or of this one if it has only just begun. */
static nsec_t frame_start(const struct scroll_clock *clock)
{
	return clock->turn +
	       (clock->now - clock->turn + clock->frame * 3 / 4) / clock->frame * clock->frame;
}

static void start(struct scroll *scroll, const struct scroll_path *path,
		  const struct scroll_clock *clock)
{
	int rest = path->by_rows ? 0 : MAX(REST_FRAMES - step_frames(path), 0);

	*scroll = (struct scroll){
		.step_at = frame_start(clock) + rest * clock->frame,
		.rewrites = scroll->rewrites,
		.started = true,
		.replaced = scroll->replaced,
		.unread = scroll->unread || !scroll->started,
	};
}

static void resume(struct scroll *scroll, const struct scroll_path *path,
		   const struct scroll_clock *clock)
{
	nsec_t shown_for = scroll->drawn_at - scroll->step_at;

	/* A title that has waited at its end for two steps has been read, too. */
	if (scroll->passed || scroll->backward || scroll->waited > 1) {
		start(scroll, path, clock);
		return;
	}
	scroll->step_at = frame_start(clock);
	if (scroll->progress == 0) {
		/* Turns that are shorter than a step add up to one. */
		scroll->step_at -= (shown_for + (shown_for > 0 ? clock->frame - 1 : 0)) /
				   clock->frame * clock->frame;
	} else if (!path->by_rows) {
		scroll->offset = MAX(scroll->offset - MIN(scroll->progress / 3, RESUME_CELLS), 0);
	}
	scroll->progress = 0;
}

static void end_pass(struct scroll *scroll)
{
	scroll->passed = true;
	scroll->unread = false;
	scroll->rewrites = scroll->rewrites > REWRITES_RESTARTED ? REWRITES_RESTARTED : 0;
}

/* Takes one step. Returns false on reaching an end, which even the fastest speed must show. */
static bool step(struct scroll *scroll, const struct scroll_path *path)
{
	bool bounces = path->mode == SCROLL_MODE_BOUNCE;

	if (path->mode == SCROLL_MODE_LOOP) {
		/* Its pass ends as the beginning is about to come back in. */
		if (scroll->offset > path->distance - path->window && !scroll->waited) {
			end_pass(scroll);
			scroll->waited = 1;
		}
		if (scroll->offset++ == path->distance)
			scroll->offset = scroll->waited = 0;
		scroll->progress++;
		return true;
	}
	if (scroll->offset == (scroll->backward ? 0 : path->distance)) {
		if (!scroll->backward && scroll->waited == (bounces ? path->dwell : 0))
			end_pass(scroll);
		if (scroll->waited++ < path->dwell)
			return true;
		if (!bounces) {
			scroll->offset = scroll->waited = 0;
			return false;
		}
		scroll->backward = !scroll->backward;
		scroll->waited = 0;
	}
	scroll->offset += scroll->backward ? -1 : 1;
	scroll->progress++;
	return scroll->offset != (scroll->backward ? 0 : path->distance);
}

int scroll_advance(struct scroll *scroll, const struct scroll_path *path,
		   const struct scroll_clock *clock, nsec_t *deadline)
{
	nsec_t step_time = step_frames(path) * clock->frame;
	bool new_turn = scroll->turn != clock->turn;

	if (path->speed == 0 || path->distance <= 0) {
		scroll_pause(scroll, clock->now);
		scroll->unread = false;
		return 0;
	}
	scroll->unread |= new_turn;
	if (!scroll->started)
		start(scroll, path, clock);
	else if (scroll->paused && (new_turn || clock->now - scroll->drawn_at > REBUILD_TIME_MAX))
		resume(scroll, path, clock);
	scroll->paused = false;
	scroll->turn = clock->turn;
	scroll->drawn_at = clock->now;

	/* One move however late this call is, and of at most a window, so nothing is skipped. */
	if (clock->now - scroll->step_at >= step_time) {
		int64_t steps = CLAMP(-(int64_t)path->speed, 1, MAX(path->window, 1));

		/* Only now, so that an end which comes and goes between steps is still reached. */
		scroll->offset = (int)MIN(scroll->offset, path->distance);
		while (!path->waits && step(scroll, path) && --steps)
			continue;
		scroll->progress = MIN(scroll->progress, 3 * RESUME_CELLS);
		scroll->step_at += (clock->now - scroll->step_at) / step_time * step_time;
	}
	*deadline = MIN(*deadline, scroll->step_at + step_time);
	return (int)MIN(scroll->offset, path->distance);
}

bool scroll_is_in_mid_pass(const struct scroll *scroll)
{
	return scroll->started && !scroll->paused && !scroll->passed && !scroll->replaced;
}

void scroll_pause(struct scroll *scroll, nsec_t now)
{
	if (!scroll->paused)
		scroll->drawn_at = now;
	scroll->paused = true;
	scroll->replaced = false;
}

/*
 * Between an edit and a new text lies a rewrite: the same artist's next song, or
 * a line that is mostly changing words. The first should start over, and the second
 * would then never be read. So rewrites start over unless they keep coming.
 */
void scroll_follow_edit(struct scroll *scroll, struct label before, struct label after,
			bool by_rows)
{
	size_t place = (size_t)scroll->offset;
	int rewrites = scroll->rewrites;
	struct label_difference difference;

	if (!scroll->started)
		return;
	difference = label_compare(before, after, &place, scroll->backward);
	/*
	 * At the beginning it stays there, even if the edit is an insertion before it.
	 * So no edit may take it back there, or a number that keeps changing length would hold it.
	 */
	if (!by_rows && scroll->offset > 0)
		scroll->offset = MAX((int)place, scroll->backward ? 0 : 1);
	if (difference.similarity >= EDIT_SIMILARITY &&
	    difference.letters_exchanged < REWRITE_LETTERS)
		return;
	if (difference.similarity < REWRITE_SIMILARITY || rewrites < REWRITES_RESTARTED)
		*scroll = (struct scroll){ .replaced = !scroll->paused };
	if (difference.similarity >= REWRITE_SIMILARITY)
		scroll->rewrites = (uint8_t)MIN(rewrites + 1, REWRITES_RESTARTED + 1);
}
