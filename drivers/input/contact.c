/* contact.c - turns the changes of contacts into button presses and encoder clicks. */
#include "drivers/input/contact.h"

#include <stdlib.h>

struct contact_button button_start(struct contact_timing timing, bool closed)
{
	return (struct contact_button){
		.debounce = timing.debounce,
		.closed = closed,
		.keypad = { timing.repeat_delay, timing.repeat_interval, closed, NEVER },
	};
}

nsec_t button_deadline(const struct contact_button *button)
{
	return button->closed != button->keypad.held ? button->settles_at
						     : button->keypad.next_repeat;
}

bool button_advance(struct contact_button *button, nsec_t now)
{
	return now >= button_deadline(button) &&
	       keypad_update(&button->keypad, button->closed, now) == 0;
}

bool button_change(struct contact_button *button, nsec_t now, bool closed)
{
	bool key_is_due = button_advance(button, now);

	button->closed = closed;
	button->settles_at = now + button->debounce;
	return key_is_due;
}

/* The place in the contacts' cycle, from 0 with both open to 3. */
static int phase(const struct contact_encoder *encoder)
{
	static const int phases[2][2] = { { 0, 3 }, { 1, 2 } };

	return phases[encoder->closed[0]][encoder->closed[1]];
}

int encoder_change(struct contact_encoder *encoder, int contact, bool closed)
{
	int before = phase(encoder);
	int steps;

	if (encoder->closed[contact] == closed)
		return 0;
	encoder->closed[contact] = closed;
	encoder->steps += phase(encoder) == (before + 1) % 4 ? 1 : -1;
	if (phase(encoder) % encoder->steps_per_click != 0)
		return 0;

	/* At a detent. It may have come back, or have started between two. */
	steps = encoder->steps;
	encoder->steps = 0;
	if (2 * abs(steps) <= encoder->steps_per_click)
		return 0;
	return steps > 0 ? 1 : -1;
}
