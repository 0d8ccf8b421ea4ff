/*
 * mqtt_client.h - one connection to an MQTT broker, through libmosquitto.
 *
 * The library blocks while it looks up a name and connects, so each connection has a
 * thread. That queues the messages for the event loop.
 */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

struct mqtt_client;

enum mqtt_retention {
	MQTT_REPLAYED,	/* the broker had stored it, and sends it for the subscription */
	MQTT_RETAINED,	/* just published, and stored */
	MQTT_TRANSIENT, /* just published, and not stored */
	MQTT_LIVE,	/* either of those two: before MQTT 5, a broker does not tell */
};

struct mqtt_message {
	const char *topic;
	char *payload; /* with a NUL after it; NULL if it is longer than `max_size` */
	size_t length;
	enum mqtt_retention retention;
	bool refused; /* this is no message: the broker has refused the filter in `topic` */
};

struct mqtt_client_settings {
	const char *host;
	int port;
	bool tls;
	const char *ca_file;	     /* NULL for the system's certificates */
	const char *user, *password; /* may be NULL */
	const char **filters;	     /* to subscribe to */
	size_t filter_count;
	size_t max_size;
	const char *id;		       /* NULL for a random one */
	const char *will_topic, *will; /* NULL, or what is retained there when we go */
};

/* All are called from the event loop. Only `lost` may free the client, and it is the last. */
struct mqtt_client_handlers {
	void (*connected)(void *context); /* and subscribed; stored messages may have come */
	void (*message)(void *context, const struct mqtt_message *message);
	void (*lost)(void *context, const char *reason);
};

/* Must have succeeded before any of the rest. Returns NULL, or else what is wrong. */
const char *mqtt_client_load_library(void);

/* Copies the settings, and starts to connect. Returns NULL after writing the reason. */
struct mqtt_client *mqtt_client_new(struct event_base *loop,
				    const struct mqtt_client_settings *settings,
				    const struct mqtt_client_handlers *handlers, void *context,
				    char *reason, size_t size);

/* Returns false if it is not connected. */
bool mqtt_client_publish(struct mqtt_client *client, const char *topic, const char *payload,
			 bool retain);

/* Does not wait for a name lookup or a connect that hangs. Accepts NULL. */
void mqtt_client_free(struct mqtt_client *client);

/* Whether it is a topic to subscribe to, in which + and # are wildcards; or one to publish to. */
bool mqtt_topic_is_valid(const char *topic, bool to_publish);

/* Whether a subscription with that filter is meant by the message. */
bool mqtt_message_matches(const struct mqtt_message *message, const char *filter);
