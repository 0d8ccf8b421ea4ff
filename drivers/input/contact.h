/* contact.h - turns the changes of contacts into button presses and encoder clicks. */
#pragma once

#include <stdbool.h>

#include "drivers/link/keypad.h"

struct contact_timing {
	nsec_t debounce;     /* how long a level must last to count */
	nsec_t repeat_delay; /* 0 for no repeats */
	nsec_t repeat_interval;
};

/* The times given to one button must not run backwards. */
struct contact_button {
	nsec_t debounce, settles_at;
	bool closed;
	struct keypad keypad; /* of one key, which follows the contact once that has settled */
};

/* A button that is down from the start, and so perhaps stuck, gives no key until pressed again. */
struct contact_button button_start(struct contact_timing timing, bool closed);

/* Advances the time. Returns true if a key press is due. */
bool button_advance(struct contact_button *button, nsec_t now);

/* The same, and then records a change of the contact. */
bool button_change(struct contact_button *button, nsec_t now, bool closed);

/* When to call button_advance(), or NEVER. */
nsec_t button_deadline(const struct contact_button *button);

/* Needs no debouncing: a bounce is a step forward and a step back. */
struct contact_encoder {
	int steps_per_click; /* changes of its contacts from one detent to the next: 1, 2 or 4 */
	bool closed[2];
	int steps; /* since the last detent */
};

/* Takes a change of contact 0 or 1. Returns 1 for a click in which 0 leads, -1 if 1 does, or 0. */
int encoder_change(struct contact_encoder *encoder, int contact, bool closed);
