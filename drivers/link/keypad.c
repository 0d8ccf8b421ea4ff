/* keypad.c - turns polled keys into presses and repeats. */
#include "drivers/link/keypad.h"

#include <stdbool.h>

#include "base/macros.h"

#define REPEAT_DELAY	(500 * MILLISECOND)
#define REPEAT_INTERVAL (SECOND / 15)

int keypad_update(struct keypad *keypad, unsigned down, nsec_t now)
{
	bool is_new = down != keypad->held;

	keypad->held = down;
	/* Several keys at once probably mean that an expander has lost its pull-ups. */
	if (__builtin_popcount(down) != 1 || (!is_new && now < keypad->next_repeat))
		return -1;
	keypad->next_repeat =
		is_new ? now + REPEAT_DELAY : MAX(keypad->next_repeat + REPEAT_INTERVAL, now);
	return __builtin_ctz(down);
}
