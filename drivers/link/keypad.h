/* keypad.h - turns polled keys into presses and repeats. */
#pragma once

#include "base/os/clock.h"

/* Longer than a contact bounces, and shorter than the briefest tap. */
#define KEYPAD_POLL_INTERVAL (50 * MILLISECOND)

/* Starts zeroed. */
struct keypad {
	unsigned held;
	nsec_t next_repeat;
};

/* Takes a mask of the keys that are down. Returns the number of one to report, or -1. */
int keypad_update(struct keypad *keypad, unsigned down, nsec_t now);
