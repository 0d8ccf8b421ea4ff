/*
 * mqtt_client.h - one connection to an MQTT broker, through libmosquitto.
 *
 * The library blocks while it looks up a name and connects, so each connection has a
 * thread. That leaves the latest message of each subscription for the event loop.
 */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

struct mqtt_client;

struct mqtt_subscription {
	struct mqtt_subscription *next;
	const char *topic;
	int max_size;
};

struct mqtt_message {
	bool refused;  /* the broker has refused the subscription; this is no message */
	bool retained; /* it was stored on the broker */
	char *payload; /* NULL if it is over the limit, or memory is short */
	size_t length;
};

struct mqtt_client_settings {
	const char *host;
	int port;
	bool tls;
	const char *ca_file;	     /* NULL for the system's certificates */
	const char *user, *password; /* may be NULL */
	struct mqtt_subscription *subscriptions;
};

/* All are called from the event loop. Only `lost` may free the client, and it is the last. */
struct mqtt_client_handlers {
	void (*connected)(void *context);
	void (*message)(struct mqtt_subscription *subscription, struct mqtt_message *message);
	void (*lost)(void *context, const char *reason);
};

/* Must have succeeded before any of the rest. Returns NULL, or else what is wrong. */
const char *mqtt_client_load_library(void);

/*
 * Starts to connect. The subscriptions must last until the client is freed; the other
 * settings are copied. Returns NULL after writing the reason.
 */
struct mqtt_client *mqtt_client_new(struct event_base *loop,
				    const struct mqtt_client_settings *settings,
				    const struct mqtt_client_handlers *handlers, void *context,
				    char *reason, size_t size);

/* Returns false if it is not connected. */
bool mqtt_client_publish(struct mqtt_client *client, const char *topic, const char *payload);

/* Does not wait for a name lookup or a connect that hangs. Accepts NULL. */
void mqtt_client_free(struct mqtt_client *client);

/* Whether it is a topic to subscribe to, in which + and # are wildcards; or one to publish to. */
bool mqtt_topic_is_valid(const char *topic, bool to_publish);
