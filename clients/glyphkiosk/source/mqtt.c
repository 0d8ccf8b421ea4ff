/* mqtt.c - [mqtt]: the latest message on a topic, or on each that a wildcard matches. */
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "clients/glyphkiosk/io/broker.h"
#include "clients/glyphkiosk/source/mqtt_topics.h"

struct mqtt_source {
	struct kiosk_source source;
	struct broker_user user;
	int max_size;
	struct mqtt_history history; /* of a single topic */
	struct mqtt_topics topics;   /* of a wildcard */
};

#define AT(member) offsetof(struct mqtt_source, member)

static const struct schema_key keys[] = {
	{ "Topic", KEY_STRING, AT(user.filter), "" },
	{ "MaxSize", KEY_INT, AT(max_size), SOURCE_SIZE_DEFAULT, 1, SOURCE_SIZE_MAX },
	{ NULL },
};

enum message_age {
	MESSAGE_NEW,
	MESSAGE_REPEAT,	    /* the topic's latest, once more */
	MESSAGE_SUPERSEDED, /* a later one has come */
};

/* A broker sends what it has retained at each subscription, however old that is. */
static enum message_age judge_message(struct mqtt_history *history,
				      const struct mqtt_message *message, bool has_missed_some)
{
	uint32_t hash = hash_bytes(HASH_START, message->payload, message->length);
	bool is_replay = message->retention == MQTT_REPLAYED;

	if (is_replay && history->has_latest && hash == history->latest)
		return MESSAGE_REPEAT;
	/* A sensor may have gone back to that state unheard, unless the broker has held it all
	 * along. */
	if (is_replay && history->has_stored && hash == history->stored &&
	    (!has_missed_some || history->latest_is_transient))
		return MESSAGE_SUPERSEDED;
	if (is_replay || message->retention == MQTT_RETAINED) {
		history->stored = hash;
		history->has_stored = true;
	}
	history->latest = hash;
	history->has_latest = true;
	history->latest_is_transient = message->retention == MQTT_TRANSIENT;
	return MESSAGE_NEW;
}

/* The source is the section's, or that of one of its topics. */
static void take_message(struct mqtt_source *mqtt, struct kiosk_source *source,
			 struct mqtt_history *history, const struct mqtt_message *message)
{
	enum message_age age;
	char *text;

	if (message->length > mqtt->user.max_size) {
		source_reject(source, "a message is larger than its MaxSize of %d bytes",
			      mqtt->max_size);
		*history = (struct mqtt_history){ 0 };
		return;
	}
	age = judge_message(history, message, source->is_failing);
	if (age == MESSAGE_SUPERSEDED || (age == MESSAGE_REPEAT && !source->is_failing))
		return;
	source->keeps_age = age == MESSAGE_REPEAT;
	text = source_decode(source, message->payload, message->length, NULL);
	if (!text)
		return;
	broker_mask_secrets(&mqtt->user, text);
	source_set_text(source, text);
	free(text);
}

static void on_lost(struct broker_user *user, const char *reason)
{
	struct mqtt_source *mqtt = container_of(user, struct mqtt_source, user);

	source_fail(&mqtt->source, "%s", reason);
	mqtt_topics_fail(&mqtt->topics);
}

static void on_message(struct broker_user *user, const struct mqtt_message *message)
{
	struct mqtt_source *mqtt = container_of(user, struct mqtt_source, user);
	struct mqtt_topic *topic;

	if (message->refused) {
		source_fail(&mqtt->source,
			    "the broker refuses the subscription to %s; let this User read it",
			    user->filter);
		mqtt_topics_fail(&mqtt->topics);
	} else if (!mqtt->source.topics) {
		take_message(mqtt, &mqtt->source, &mqtt->history, message);
	} else if (message->length == 0 && message->retention != MQTT_TRANSIENT) {
		mqtt_topics_remove(&mqtt->topics, message->topic);
	} else if ((topic = mqtt_topics_get(&mqtt->topics, message->topic))) {
		take_message(mqtt, &topic->source, &topic->history, message);
	}
}

static void follow(struct kiosk_source *source, struct kiosk_tick *tick)
{
	mqtt_topics_refresh(&container_of(source, struct mqtt_source, source)->topics, tick);
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	broker_start(&container_of(source, struct mqtt_source, source)->user, tick->host->loop);
}

static void stop(struct kiosk_source *source)
{
	struct mqtt_source *mqtt = container_of(source, struct mqtt_source, source);

	broker_stop(&mqtt->user);
	mqtt_topics_clear(&mqtt->topics);
}

/* A message that was not retained will not come again, and one that was must not look new. */
static void inherit(struct kiosk_source *source, struct kiosk_source *old, bool is_same)
{
	struct mqtt_source *mqtt = container_of(source, struct mqtt_source, source);
	struct mqtt_source *before = container_of(old, struct mqtt_source, source);

	if (is_same)
		mqtt->history = before->history;
	if (strcmp(mqtt->user.filter, before->user.filter) == 0)
		mqtt_topics_take_over(&mqtt->topics, &before->topics, is_same);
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
	if (strpbrk(mqtt->user.filter, "+#"))
		mqtt_topics_init(&mqtt->topics, source);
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
	.follow = follow,
	.inherit = inherit,
	.continuous = true,
};
