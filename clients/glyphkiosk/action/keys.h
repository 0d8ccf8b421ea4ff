/* keys.h - reserves the actions' keys on the server, and starts the actions when they come. */
#pragma once

#include "clients/glyphkiosk/action/action.h"

/* Reserves just those keys that would do something with this screen, or none of ours, visible. */
void keys_reserve(struct kiosk_action *list, const struct kiosk_screen *visible,
		  struct lcd_server *server);

/* Gives every key back. */
void keys_release(struct kiosk_action *list, struct lcd_server *server);

/* Starts the actions that hold this key. */
void keys_press(struct kiosk_action *list, const char *key, const struct kiosk_screen *visible);
