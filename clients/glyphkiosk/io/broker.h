/*
 * broker.h - an MQTT broker, as the sections that name it share it.
 *
 * Sections with the same host and port use one connection. It is made when the first of
 * them starts, and made again whenever it is lost.
 */
#pragma once

#include "clients/glyphkiosk/common/loader.h"
#include "clients/glyphkiosk/io/mqtt_client.h"

/* One use of a broker. Starts zeroed, and its owner sets what it needs of the first part. */
struct broker_user {
	const char *filter; /* the topics to subscribe to, or NULL */
	size_t max_size;    /* a longer message may come without its payload */
	const char *id;	    /* the client's, unless a section gives a ClientId; or NULL */
	const char *will_topic, *will; /* NULL, or what the broker retains there if we vanish */
	/* These come from the event loop, and must not start or stop a user. */
	void (*connected)(struct broker_user *user);
	void (*message)(struct broker_user *user, const struct mqtt_message *message);
	/* Also after each attempt that fails. The reason names the server. */
	void (*lost)(struct broker_user *user, const char *reason);

	struct kiosk_broker *broker;
	struct broker_user *next; /* of those that have started */
	bool is_started;
};

/* The keys that broker_read() takes, for schema_report_unknown(). */
extern const struct schema_key broker_keys[];

/* Reads which broker a section names, and its login. Reports any problem, and starts nothing. */
void broker_read(struct kiosk_loader *loader, const struct ini_section *section,
		 struct broker_user *user);

/* Reports a Topic key that is missing, or that cannot be subscribed or published to. */
void broker_check_topic(struct kiosk_loader *loader, const struct ini_section *section,
			bool to_publish);

/*
 * Does nothing if the user has started. The connection is made in the loop's next turn, so
 * all users with a filter must start in the same one.
 */
void broker_start(struct broker_user *user, struct event_base *loop);

/* Ends the calls to the user, if it has started. The connection closes with the last one. */
void broker_stop(struct broker_user *user);

/* Whether a user that has not started will log in just as another has, which is connected. */
bool broker_has_same_login(const struct broker_user *user, const struct broker_user *connected);

/* Publishes with QoS 0. Returns NULL, or else why it could not. */
const char *broker_publish(struct broker_user *user, const char *topic, const char *payload,
			   bool retain);

/* Overwrites the secrets of the broker's login wherever a text has them. */
void broker_mask_secrets(const struct broker_user *user, char *text);
