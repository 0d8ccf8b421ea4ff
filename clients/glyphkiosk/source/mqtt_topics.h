/*
 * mqtt_topics.h - the values of an [mqtt] wildcard, one for each topic that it has heard.
 *
 * Each topic of a wildcard is a small source of its own, with the settings of its parent.
 * So it ages and fails by itself. The parent lists them, and has the newest one's fields.
 */
#pragma once

#include "clients/glyphkiosk/source/source.h"

/* What is known of the messages on one topic, to tell whether a stored one is news. */
struct mqtt_history {
	bool has_latest, has_stored;
	bool latest_is_transient; /* the broker has said that it does not retain that one */
	uint32_t latest, stored;  /* hashes: of the last one, and the last known to be retained */
};

struct mqtt_topic {
	struct kiosk_source source; /* its argument is the topic */
	struct mqtt_history history;
	struct kiosk_field item; /* in the list */
	struct mqtt_topics *topics;
	char strings[];
};

/* Starts zeroed. */
struct mqtt_topics {
	struct kiosk_source *parent;
	const char *time_field;
	struct kiosk_field list; /* of the items, in the order of their names */
	struct mqtt_topic *newest;
};

/* Makes the source a wildcard. */
void mqtt_topics_init(struct mqtt_topics *topics, struct kiosk_source *parent);

/* The topic of that name, which is added if it is new. NULL after failing the parent. */
struct mqtt_topic *mqtt_topics_get(struct mqtt_topics *topics, const char *name);

void mqtt_topics_remove(struct mqtt_topics *topics, const char *name);

/* Fails each topic, after the parent has failed. */
void mqtt_topics_fail(struct mqtt_topics *topics);

void mqtt_topics_refresh(struct mqtt_topics *topics, struct kiosk_tick *tick);

/* At a reload, moves the topics from the old source. If its section was another, only the names. */
void mqtt_topics_take_over(struct mqtt_topics *topics, struct mqtt_topics *old, bool is_same);

void mqtt_topics_clear(struct mqtt_topics *topics);
