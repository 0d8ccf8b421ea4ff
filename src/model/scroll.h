/*
 * scroll.h - how far a text or a frame has scrolled.
 *
 * A scroll moves only while it is drawn, and never skips a position, so every
 * character gets its time on the panel however the screens take turns.
 */
#pragma once

#include "base/os/clock.h"
#include "model/label.h"

/* The longest that a client may take to delete something and put it back unnoticed. */
#define REBUILD_TIME_MAX (125 * MILLISECOND)

/* Zeroed, it starts from the beginning when it is next drawn. */
struct scroll {
	nsec_t turn;	  /* the start of the screen's turn in which it was last drawn */
	nsec_t drawn_at;  /* or when it was paused */
	nsec_t step_at;	  /* when the time of the present position began; later during the rest */
	int offset;	  /* in cells or rows */
	int progress;	  /* cells or rows moved since it was started or resumed */
	uint8_t waited;	  /* steps spent at the end, even if the text has grown since */
	uint8_t rewrites; /* recent large edits; see scroll_follow_edit() */
	bool started, paused, backward;
	bool passed;   /* a pass has ended since it was started or resumed */
	bool unread;   /* it has to scroll, and no pass has ended in this turn */
	bool replaced; /* its text took another's place since it came into sight */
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
	int dwell;	  /* extra steps at each end */
	bool by_rows;
	bool waits; /* a step that falls due is left out */
};

/* Steps fall on whole frames from `turn`, so that all that moves goes in one bus transfer. */
struct scroll_clock {
	nsec_t turn, now, frame;
};

/* To be called each time it is drawn. Returns the offset, and lowers *deadline to the next step. */
int scroll_advance(struct scroll *scroll, const struct scroll_path *path,
		   const struct scroll_clock *clock, nsec_t *deadline);

/* Whether it is in sight, and has not been through the text that it had on coming into sight. */
bool scroll_is_in_mid_pass(const struct scroll *scroll);

/* It is out of sight. It will resume a little way back, or start over if it has ended a pass. */
void scroll_pause(struct scroll *scroll, nsec_t now);

/* Keeps its place if `after` is an edit of `before`, and starts over if it is a new text. */
void scroll_follow_edit(struct scroll *scroll, struct label before, struct label after,
			bool by_rows);
