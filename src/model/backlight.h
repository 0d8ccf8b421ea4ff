/* backlight.h - what a client or a screen asks of the backlight. */
#pragma once

#include "config/settings.h"

struct backlight_wish {
	enum override state;
	bool blink, flash; /* only beside a state that is not open */
};

#define BACKLIGHT_OPEN ((struct backlight_wish){ .state = OVERRIDE_OPEN })

/* Applies on, off, open, toggle, blink or flash. Returns false for any other word. */
bool backlight_apply(struct backlight_wish *wish, const char *word);
