/* mqtt.c - [mqtt]: the latest message on a topic. */
#include <string.h>

#include "base/hash.h"
#include "clients/glyphkiosk/io/broker.h"
#include "clients/glyphkiosk/source/source.h"

#define HASHES_KEPT 16

struct mqtt_source {
	struct kiosk_source source;
	struct broker_user user;
	int max_size;

	uint32_t hashes[HASHES_KEPT]; /* of the last different messages */
	size_t hash_count;	      /* so far; the oldest is overwritten */
};

#define AT(member) offsetof(struct mqtt_source, member)

static const struct schema_key keys[] = {
	{ "Topic", KEY_STRING, AT(user.filter), "" },
	{ "MaxSize", KEY_INT, AT(max_size), SOURCE_SIZE_DEFAULT, 1, SOURCE_SIZE_MAX },
	{ NULL },
};

/* Returns whether the source has had this payload lately. */
static bool remember(struct mqtt_source *mqtt, const struct mqtt_message *message)
{
	uint32_t hash = hash_bytes(HASH_START, message->payload, message->length);

	for (size_t i = 0; i < MIN(mqtt->hash_count, HASHES_KEPT); i++)
		if (mqtt->hashes[i] == hash)
			return true;
	mqtt->hashes[mqtt->hash_count++ % HASHES_KEPT] = hash;
	return false;
}

/* A broker sends what it has retained at each subscription, however old that is. */
static void take_message(struct mqtt_source *mqtt, const struct mqtt_message *message)
{
	struct kiosk_source *source = &mqtt->source;
	nsec_t expires = source->expires;
	/* A wildcard can match more retained messages than are remembered. */
	bool may_be_forgotten = mqtt->hash_count > 0 && strpbrk(mqtt->user.filter, "+#");
	bool is_repeat = (remember(mqtt, message) || may_be_forgotten) && message->retained;

	if (is_repeat && source_now(source) >= expires)
		return;
	broker_mask_secrets(&mqtt->user, message->payload, message->length);
	source_set_data(source, message->payload, message->length);
	if (is_repeat)
		source->expires = expires;
}

static void on_message(struct broker_user *user, const struct mqtt_message *message)
{
	struct mqtt_source *mqtt = container_of(user, struct mqtt_source, user);

	if (message->refused)
		source_fail(&mqtt->source, "the broker refuses the subscription to %s",
			    user->filter);
	else if (message->length > user->max_size)
		source_fail(&mqtt->source, "a message is larger than its MaxSize of %d bytes",
			    mqtt->max_size);
	else
		take_message(mqtt, message);
}

static void on_lost(struct broker_user *user, const char *reason)
{
	source_fail(&container_of(user, struct mqtt_source, user)->source, "%s", reason);
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	broker_start(&container_of(source, struct mqtt_source, source)->user, tick->host->loop);
}

static void stop(struct kiosk_source *source)
{
	broker_stop(&container_of(source, struct mqtt_source, source)->user);
}

/* A message that was not retained will not come again, and one that was must not look new. */
static void inherit(struct kiosk_source *source, struct kiosk_source *old)
{
	struct mqtt_source *mqtt = container_of(source, struct mqtt_source, source);
	const struct mqtt_source *before = container_of(old, struct mqtt_source, source);

	source_take_over(source, old);
	memcpy(mqtt->hashes, before->hashes, sizeof(mqtt->hashes));
	mqtt->hash_count = before->hash_count;
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct mqtt_source *mqtt = container_of(source, struct mqtt_source, source);

	mqtt->user.max_size = (size_t)mqtt->max_size;
	mqtt->user.message = on_message;
	mqtt->user.lost = on_lost;
	broker_read(loader, &source->section, &mqtt->user);
	broker_check_topic(loader, &source->section, false);
	return true;
}

const struct source_kind mqtt_source_kind = {
	.name = "mqtt",
	.size = sizeof(struct mqtt_source),
	.keys = keys,
	.shared_keys = broker_keys,
	.set_up = set_up,
	.sample = sample,
	.stop = stop,
	.inherit = inherit,
	.continuous = true,
};
