/* action.c - what a key does: run a command, or publish an MQTT message. */
#include "clients/glyphkiosk/action/action.h"

#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/source/mqtt.h"

static void on_ended(void *context, const char *failure)
{
	struct kiosk_action *action = context;

	if (failure)
		log_warning("[action %s]: %s", action->name, failure);
	if (action->pressed_on)
		kiosk_screen_invalidate(action->pressed_on);
}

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
void actions_reserve_keys(struct kiosk_action *list, const struct kiosk_screen *visible,
			  struct lcd_server *server)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		if (!applies(action, visible))
			set_reserved(action, false, server);
	for (struct kiosk_action *action = list; action; action = action->next)
		if (applies(action, visible))
			set_reserved(action, true, server);
}

void actions_release_keys(struct kiosk_action *list, struct lcd_server *server)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		set_reserved(action, false, server);
}

void actions_press(struct kiosk_action *list, const char *key, const struct kiosk_screen *visible,
		   struct source_host *host)
{
	for (struct kiosk_action *action = list; action; action = action->next) {
		if (!action->reserved || action->job.process || strcmp(action->key, key) != 0)
			continue;
		log_info("[action %s]: started by the key %s", action->name, key);
		action->pressed_on = visible;
		action->job.ended = on_ended;
		action->job.context = action;
		if (action->publisher)
			on_ended(action, mqtt_publish(action->publisher));
		else
			process_start(host->runner, &action->job);
	}
}

void actions_detach(struct kiosk_action *list)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		process_detach(&action->job);
}
