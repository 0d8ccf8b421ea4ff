/*
 * scroll.h - how far a text or a frame has scrolled.
 *
 * Text moves only while it is drawn, skips no position, and keeps its place
 * whatever happens to it. It starts over when its letters change, at most once
 * a pass, and when it comes back into sight after a complete pass.
 */
#pragma once

#include <stdbool.h>

#include "base/nsec.h"

/* The longest that a client may take to delete something and put it back unnoticed. */
#define REBUILD_TIME_MAX (125 * MILLISECOND)

/* Hashes of what scrolls. */
struct scroll_text {
	uint32_t all, letters;
};

enum scroll_state {
	SCROLL_STATE_NEW,     /* it has never moved */
	SCROLL_STATE_MOVING,  /* it is in sight, and too long */
	SCROLL_STATE_STOPPED, /* it has a place to go on from */
};

/* Starts zeroed. Its times are on the clock of its screen, which runs only while that is up. */
struct scroll {
	nsec_t step_at;	 /* when the time of the present position began; later during the rest */
	nsec_t drawn_at; /* or when it stopped moving */
	enum scroll_state state;
	int phase; /* steps since the beginning, those of the way back included */
	int reach; /* the longest distance in this pass, which no shorter text may cut */
	struct scroll_text text;

	/* How far the viewer has got. */
	uint8_t unread; /* how many passes must end before this text has been shown whole */
	bool passed;	/* a pass has ended since it came into sight */

	/* Going back is rationed, so that the end is always reached. */
	bool repeated;		/* this page has already been given its time again */
	bool restarted;		/* this pass has already started over for new letters */
	uint32_t restarted_for; /* the letters that last made it start over */
};

enum scroll_mode {
	SCROLL_MODE_JUMP,   /* 0, 1, ... distance, 0, 1, ... */
	SCROLL_MODE_BOUNCE, /* 0, 1, ... distance, ... 1, 0, 1, ... */
	SCROLL_MODE_LOOP,   /* as JUMP, but the beginning follows the end through the window */
};

struct scroll_path {
	enum scroll_mode mode;
	int speed;	  /* frames a step, or if negative steps a frame; 0 stands still */
	int64_t distance; /* the largest offset; nothing moves unless it is positive */
	int64_t window;	  /* how many cells or rows show at once */
	int dwell;	  /* extra steps at each end; at least 1 for a bounce */
	bool by_rows;
	bool waits; /* a step that falls due is put off */
	struct scroll_text text;
};

/*
 * Steps fall on whole ticks, so that all that moves goes in one bus transfer. A
 * tick is one frame, or as many as the slowest display needs for a picture.
 */
struct scroll_clock {
	nsec_t now, frame, tick;
};

/* The start of the next tick, or of this one if it has only just begun. */
nsec_t scroll_align(nsec_t time, nsec_t tick);

/* To be called each time it is drawn. Returns the offset, and lowers *deadline to the next step. */
int scroll_advance(struct scroll *scroll, const struct scroll_path *path,
		   const struct scroll_clock *clock, nsec_t *deadline);

/* Whether it has yet to end a pass since it came into sight, or also one begun for new letters. */
bool scroll_is_in_pass(const struct scroll *scroll);
bool scroll_has_text_to_go(const struct scroll *scroll);

/* Whether some of its present text has never been shown. */
bool scroll_is_unread(const struct scroll *scroll);

/* Its text has moved to another row, so this pass need not cover the old row's longer ones. */
void scroll_change_row(struct scroll *scroll);

/* It has been out of sight since that time. */
void scroll_stop(struct scroll *scroll, nsec_t since);
