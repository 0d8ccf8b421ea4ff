/* action.c - something that a key does. */
#include "clients/glyphkiosk/action/action.h"

#include "base/os/log.h"

void actions_open(struct kiosk_action *list, struct source_host *host)
{
	for (struct kiosk_action *action = list; action; action = action->next) {
		if (action->host)
			continue;
		action->host = host;
		if (action->kind->open)
			action->kind->open(action);
	}
}

void actions_close(struct kiosk_action *list)
{
	for (struct kiosk_action *action = list; action; action = action->next)
		action->kind->close(action);
}

void action_start(struct kiosk_action *action, const struct kiosk_screen *visible)
{
	if (action->is_running)
		return;
	log_info("[action %s]: started by the key %s", action->name, action->key);
	action->is_running = true;
	action->started_on = visible;
	action->kind->start(action);
}

void action_finish(struct kiosk_action *action, const char *failure)
{
	action->is_running = false;
	if (failure)
		log_warning("[action %s]: %s", action->name, failure);
	if (action->started_on)
		kiosk_screen_invalidate(action->started_on);
}
