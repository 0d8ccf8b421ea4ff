/* publish.c - the kind of action that publishes an MQTT message. */
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/action/action.h"
#include "clients/glyphkiosk/io/broker.h"

struct publish_action {
	struct kiosk_action action;
	struct broker_user user;
	const char *topic, *message;
	bool loss_logged;
};

static const struct schema_key keys[] = {
	{ "Topic", KEY_STRING, offsetof(struct publish_action, topic), "" },
	{ "Message", KEY_STRING, offsetof(struct publish_action, message), "" },
	{ NULL },
};

static struct publish_action *publish_of(struct kiosk_action *action)
{
	return container_of(action, struct publish_action, action);
}

/* Only the first: from then on, each message that is dropped is logged. */
static void on_lost(struct broker_user *user, const char *reason)
{
	struct publish_action *publish = container_of(user, struct publish_action, user);

	if (!publish->loss_logged)
		log_warning("[action %s]: %s", publish->action.name, reason);
	publish->loss_logged = true;
}

static void set_up(struct kiosk_action *action, struct kiosk_loader *loader,
		   const struct ini_section *section, struct kiosk_source *sources)
{
	publish_of(action)->user.lost = on_lost;
	broker_read(loader, section, &publish_of(action)->user);
	broker_check_topic(loader, section, true);
	loader->line = ini_line(section, "Message");
	if (action->range.start && !strstr(publish_of(action)->message, ACTION_NUMBER_MARK))
		loader_fail(loader,
			    "the Message needs " ACTION_NUMBER_MARK " where the number goes");
}

static void join_broker(struct kiosk_action *action)
{
	broker_start(&publish_of(action)->user, action->host->loop);
}

static void start(struct kiosk_action *action)
{
	struct publish_action *publish = publish_of(action);
	char *message = action_expand(action, publish->message);
	const char *failure =
		message ? broker_publish(&publish->user, publish->topic, message, false)
			: "out of memory";

	free(message);
	/* Whether any device takes it, we cannot know. */
	action_finish(action, failure, failure ? NULL : "Message sent");
}

static void leave_broker(struct kiosk_action *action)
{
	broker_stop(&publish_of(action)->user);
}

const struct action_kind publish_action_kind = {
	.key = "Topic",
	.size = sizeof(struct publish_action),
	.keys = keys,
	.server_keys = broker_keys,
	.set_up = set_up,
	.open = join_broker,
	.start = start,
	.close = leave_broker,
};
