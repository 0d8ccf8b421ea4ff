/* mqtt_publisher.c - the source without a name through which an [action] publishes. */
#include "clients/glyphkiosk/io/broker.h"
#include "clients/glyphkiosk/source/mqtt.h"

struct mqtt_publisher {
	struct kiosk_source source;
	struct broker_user user;
	const char *topic, *message;
};

static const struct schema_key keys[] = {
	{ "Topic", KEY_STRING, offsetof(struct mqtt_publisher, topic), "" },
	{ "Message", KEY_STRING, offsetof(struct mqtt_publisher, message), "" },
	{ NULL },
};

static void on_connected(struct broker_user *user)
{
	source_set_text(&container_of(user, struct mqtt_publisher, user)->source, "");
}

static void on_lost(struct broker_user *user, const char *reason)
{
	source_fail(&container_of(user, struct mqtt_publisher, user)->source, "%s", reason);
}

static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	broker_start(&container_of(source, struct mqtt_publisher, source)->user, tick->host->loop);
}

static void stop(struct kiosk_source *source)
{
	broker_stop(&container_of(source, struct mqtt_publisher, source)->user);
}

static const struct source_kind kind = {
	"mqtt", sizeof(struct mqtt_publisher), .sample = sample, .stop = stop, .continuous = true,
};

struct kiosk_source *mqtt_read_publisher(struct kiosk_loader *loader,
					 const struct ini_section *section,
					 const struct schema_key *other_keys,
					 struct kiosk_source *earlier)
{
	struct kiosk_source *source = source_new(loader, &kind, "", "");
	struct mqtt_publisher *publisher;

	if (!source)
		return NULL;
	publisher = container_of(source, struct mqtt_publisher, source);
	publisher->user = (struct broker_user){ .connected = on_connected, .lost = on_lost };
	source->section = *section;
	source->label = loader_format(loader, "[%s]", section->name);
	source->used = true;
	schema_read_part(keys, section, source);
	schema_report_unknown((const struct schema_key *[]){ other_keys, keys, broker_keys, NULL },
			      section);
	broker_read(loader, section, &publisher->user);
	broker_check_topic(loader, section, true);
	return source;
}

const char *mqtt_publish(struct kiosk_source *source)
{
	struct mqtt_publisher *publisher = container_of(source, struct mqtt_publisher, source);

	return broker_publish(&publisher->user, publisher->topic, publisher->message, false);
}
