/* debounce.c - debounces buttons and decodes rotary encoders. */
#include "drivers/input/debounce.h"

#include <stdlib.h>

struct button button_start(struct button_timing timing, bool closed)
{
	return (struct button){
		.timing = timing,
		.closed = closed,
		.down = closed,
		.repeats_at = NEVER,
	};
}

nsec_t button_deadline(const struct button *button)
{
	return button->closed != button->down ? button->settles_at : button->repeats_at;
}

bool button_advance(struct button *button, nsec_t now)
{
	const struct button_timing *timing = &button->timing;

	if (now < button_deadline(button))
		return false;

	/* Counting from now, a late call gives one repeat and not a burst. */
	if (!button->closed || timing->repeat_delay == 0)
		button->repeats_at = NEVER;
	else
		button->repeats_at =
			now + (button->down ? timing->repeat_interval : timing->repeat_delay);
	button->down = button->closed;
	return button->down;
}

bool button_change(struct button *button, nsec_t now, bool closed)
{
	bool key_is_due = button_advance(button, now);

	button->closed = closed;
	button->settles_at = now + button->timing.debounce;
	return key_is_due;
}

/* The place in the contacts' cycle, from 0 with both open to 3. */
static int phase(const struct encoder *encoder)
{
	static const int phases[2][2] = { { 0, 3 }, { 1, 2 } };

	return phases[encoder->closed[0]][encoder->closed[1]];
}

int encoder_change(struct encoder *encoder, int contact, bool closed)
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
