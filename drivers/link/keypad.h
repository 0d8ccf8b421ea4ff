/* keypad.h - turns the keys that are down into presses and repeats. */
#pragma once

#include "base/nsec.h"

/* Longer than a contact bounces, and shorter than the briefest tap. */
#define KEYPAD_POLL_INTERVAL (50 * MILLISECOND)

struct keypad {
	nsec_t repeat_delay, repeat_interval; /* no delay, no repeats */
	unsigned held;
	nsec_t next_repeat; /* NEVER if none is to come */
};

/* With LCDd's repeats. */
#define KEYPAD_OF_LINK ((struct keypad){ 500 * MILLISECOND, SECOND / 15, 0, NEVER })

/* Takes a mask of the keys that are down. Returns the number of one to report, or -1. */
int keypad_update(struct keypad *keypad, unsigned down, nsec_t now);
