/* backlight.c - what a client or a screen asks of the backlight. */
#include "model/backlight.h"

#include <string.h>

bool backlight_apply(struct backlight_wish *wish, const char *word)
{
	bool plain = wish->state != OVERRIDE_OPEN && !wish->blink && !wish->flash;

	if (strcmp(word, "on") == 0) {
		*wish = (struct backlight_wish){ .state = OVERRIDE_ON };
	} else if (strcmp(word, "off") == 0) {
		*wish = (struct backlight_wish){ .state = OVERRIDE_OFF };
	} else if (strcmp(word, "open") == 0) {
		*wish = BACKLIGHT_OPEN;
	} else if (strcmp(word, "toggle") == 0) {
		if (plain)
			wish->state = wish->state == OVERRIDE_ON ? OVERRIDE_OFF : OVERRIDE_ON;
	} else if (strcmp(word, "blink") == 0) {
		wish->blink = true;
	} else if (strcmp(word, "flash") == 0) {
		wish->flash = true;
	} else {
		return false;
	}
	if (wish->state == OVERRIDE_OPEN && (wish->blink || wish->flash))
		wish->state = OVERRIDE_ON;
	return true;
}
