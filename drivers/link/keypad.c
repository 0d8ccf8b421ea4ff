/* keypad.c - turns the keys that are down into presses and repeats. */
#include "drivers/link/keypad.h"

#include <stdbool.h>

int keypad_update(struct keypad *keypad, unsigned down, nsec_t now)
{
	/* Several keys at once probably mean that an expander has lost its pull-ups. */
	bool is_one = __builtin_popcount(down) == 1;

	if (down != keypad->held)
		keypad->next_repeat =
			is_one && keypad->repeat_delay ? now + keypad->repeat_delay : NEVER;
	else if (now < keypad->next_repeat)
		return -1;
	else if ((keypad->next_repeat += keypad->repeat_interval) <= now)
		keypad->next_repeat = now + keypad->repeat_interval; /* late, but no burst */
	keypad->held = down;
	return is_one ? __builtin_ctz(down) : -1;
}
