/* keys.c - reserves the actions' keys on the server, and starts the actions when they come. */
#include "clients/glyphkiosk/action/keys.h"

#include <string.h>

static void set_reserved(struct kiosk_action *action, bool reserved, struct lcd_server *server)
{
	struct lcd_quoted key;

	if (reserved == action->reserved)
		return;
	action->reserved = reserved;
	lcd_server_quote(server, action->key, &key);
	if (reserved)
		lcd_server_send(server, "client_add_key %s %s",
				action->exclusive ? "-exclusively" : "-shared", key.text);
	else
		lcd_server_send(server, "client_del_key %s", key.text);
}

static bool applies(const struct kiosk_action *action, const struct kiosk_screen *visible)
{
	return !action->screen || action->screen == visible;
}

/* Releasing comes first, since two screens may each want the same key for themselves. */
void keys_reserve(struct kiosk_action *list, const struct kiosk_screen *visible,
		  struct lcd_server *server)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		if (!applies(action, visible))
			set_reserved(action, false, server);
	for (struct kiosk_action *action = list; action; action = action->next)
		if (applies(action, visible))
			set_reserved(action, true, server);
}

void keys_release(struct kiosk_action *list, struct lcd_server *server)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		set_reserved(action, false, server);
}

void keys_press(struct kiosk_action *list, const char *key, const struct kiosk_screen *visible)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		if (action->reserved && strcmp(action->key, key) == 0)
			action_start(action, visible);
}
