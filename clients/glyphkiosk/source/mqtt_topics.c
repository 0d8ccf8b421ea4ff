/* mqtt_topics.c - the values of an [mqtt] wildcard, one for each topic that it has heard. */
#include "clients/glyphkiosk/source/mqtt_topics.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/io/filter_worker.h"

/* With this many, or with values of SOURCE_SIZE_MAX bytes in all, no more topics are added. */
#define TOPICS_MAX 4096

static struct mqtt_topic *topic_of(struct kiosk_field *item)
{
	return container_of(item, struct mqtt_topic, item);
}

/* The parent borrows the fields, so this must follow whatever changes or frees them. */
static void show_newest(struct mqtt_topics *topics)
{
	const struct mqtt_topic *newest = topics->newest;
	struct field_tree *fields = &topics->parent->fields;

	pool_release(&fields->pool);
	*fields = (struct field_tree){ 0 };
	if (newest && newest->source.state == VALUE_KNOWN)
		*fields = newest->source.fields;
	fields->pool = (struct kiosk_pool){ 0 };
}

/* It stands for all the topics for which there is no room, under the name of the filter. */
static bool is_overflow(const struct mqtt_topic *topic)
{
	return strpbrk(topic->source.argument, "+#");
}

static void on_changed(struct kiosk_source *source)
{
	struct mqtt_topic *topic = container_of(source, struct mqtt_topic, source);
	struct mqtt_topics *topics = topic->topics;
	const struct kiosk_source *newest = topics->newest ? &topics->newest->source : NULL;
	struct kiosk_field item = { .type = FIELD_NULL };
	bool is_good = source->state == VALUE_KNOWN && !source->is_failing;

	if (source->state == VALUE_KNOWN) {
		field_parse_text(&source->fields);
		if (!is_overflow(topic))
			item = source->fields.root;
	}
	item.name = source->argument;
	item.next = topic->item.next;
	topic->item = item;

	if (is_good &&
	    (!newest || newest->state != VALUE_KNOWN || source->age.made >= newest->age.made))
		topics->newest = topic;
	show_newest(topics);
	if (is_good || source->parent->state == VALUE_PENDING)
		source_renew(source->parent);
}

static void on_ignored(struct kiosk_source *source);

static const struct source_kind topic_kind = {
	.name = "mqtt",
	.changed = on_changed,
	.ignored = on_ignored,
	.continuous = true,
};

static void adopt(struct mqtt_topics *topics, struct mqtt_topic *topic)
{
	struct kiosk_source *parent = topics->parent;
	struct kiosk_source *source = &topic->source;

	topic->topics = topics;
	source->parent = parent;
	source->name = parent->name;
	source->host = parent->host;
	source->max_age = parent->max_age;
	source->keep_for = parent->keep_for;
	source->time_field = topics->time_field;
	source->encoding = parent->encoding;
	source->filter = parent->filter;
}

static struct mqtt_topic *topic_new(struct mqtt_topics *topics, const char *name)
{
	const struct kiosk_source *parent = topics->parent;
	size_t label_length = strlen(parent->label) + strlen(" ");
	size_t size = label_length + strlen(name) + 1;
	struct mqtt_topic *topic = calloc(1, sizeof(*topic) + size);

	if (!topic)
		return NULL;
	snprintf(topic->strings, size, "%s %s", parent->label, name);
	topic->source = (struct kiosk_source){
		.kind = &topic_kind,
		.label = topic->strings,
		.argument = topic->strings + label_length,
		.age = { .made = source_now(parent), .suspended = parent->age.suspended },
		.due = NEVER,
	};
	topic->item.name = topic->source.argument;
	adopt(topics, topic);
	return topic;
}

/* Where the topic of that name is in the list, or belongs. */
static struct kiosk_field **find_place(struct mqtt_topics *topics, const char *name)
{
	struct kiosk_field **link = &topics->list.children;

	while (*link && strcmp((*link)->name, name) < 0)
		link = &(*link)->next;
	return link;
}

static bool is_full(struct mqtt_topics *topics)
{
	size_t count = 0, bytes = 0;

	for (struct kiosk_field *item = topics->list.children; item; item = item->next) {
		count++;
		bytes += strlen(item->name) + topic_of(item)->source.fields.root.length;
	}
	return count >= TOPICS_MAX || bytes >= (size_t)SOURCE_SIZE_MAX;
}

void mqtt_topics_init(struct mqtt_topics *topics, struct kiosk_source *parent)
{
	topics->parent = parent;
	topics->time_field = parent->time_field;
	topics->list = (struct kiosk_field){ .type = FIELD_GROUP, .is_list = true };
	parent->time_field = NULL;
	parent->topics = &topics->list;
}

struct mqtt_topic *mqtt_topics_get(struct mqtt_topics *topics, const char *name)
{
	const char *filter = ini_find(&topics->parent->section, "Topic")->value;
	struct kiosk_field **link = find_place(topics, name);
	struct mqtt_topic *topic;

	if (*link && strcmp((*link)->name, name) == 0)
		return topic_of(*link);
	if (name != filter && is_full(topics))
		return mqtt_topics_get(topics, filter);
	if (name == filter)
		log_warning(
			"%s: too much matches %s to keep it all, so the rest counts as unknown; narrow the Topic",
			topics->parent->label, filter);
	topic = topic_new(topics, name);
	if (!topic) {
		source_fail(topics->parent, "out of memory");
		return NULL;
	}
	topic->item.next = *link;
	*link = &topic->item;
	return topic;
}

static void remove_at(struct mqtt_topics *topics, struct kiosk_field **link)
{
	struct mqtt_topic *topic = topic_of(*link);

	*link = topic->item.next;
	if (topics->newest == topic) {
		topics->newest = NULL;
		show_newest(topics);
	}
	source_release(&topic->source);
	free(topic);
}

/* A topic of which the filter has never kept a message is not one of the list. */
static void on_ignored(struct kiosk_source *source)
{
	struct mqtt_topics *topics = container_of(source, struct mqtt_topic, source)->topics;

	if (source->state == VALUE_PENDING)
		remove_at(topics, find_place(topics, source->argument));
}

void mqtt_topics_remove(struct mqtt_topics *topics, const char *name)
{
	struct kiosk_field **link = find_place(topics, name);

	if (*link && strcmp((*link)->name, name) == 0)
		remove_at(topics, link);
	/* As a value, the empty message that removes a topic is an empty text. */
	topics->newest = NULL;
	show_newest(topics);
	source_store_text(topics->parent, "");
}

void mqtt_topics_fail(struct mqtt_topics *topics)
{
	for (struct kiosk_field *item = topics->list.children; item; item = item->next)
		source_fail_with_parent(&topic_of(item)->source);
}

void mqtt_topics_refresh(struct mqtt_topics *topics, struct kiosk_tick *tick)
{
	for (struct kiosk_field *item = topics->list.children; item; item = item->next)
		source_refresh_unseen(&topic_of(item)->source, tick);
}

void mqtt_topics_take_over(struct mqtt_topics *topics, struct mqtt_topics *old, bool is_same)
{
	topics->list.children = old->list.children;
	topics->newest = is_same ? old->newest : NULL;
	old->list.children = NULL;
	for (struct kiosk_field *item = topics->list.children; item; item = item->next) {
		struct mqtt_topic *topic = topic_of(item);

		adopt(topics, topic);
		if (is_same) {
			filter_worker_hand_over(old->parent->filter, &topic->source,
						topic->source.filter, &topic->source);
			continue;
		}
		topic->source.state = VALUE_PENDING;
		topic->history = (struct mqtt_history){ 0 };
		*item = (struct kiosk_field){ .name = item->name, .next = item->next };
	}
}

void mqtt_topics_clear(struct mqtt_topics *topics)
{
	while (topics->list.children)
		remove_at(topics, &topics->list.children);
}
