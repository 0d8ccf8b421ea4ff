/* mqtt.c - [mqtt]: the latest message on a topic. Also what an [action] publishes through. */
#include "clients/glyphkiosk/source/mqtt.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"
#include "clients/glyphkiosk/io/mqtt_client.h"
#include "clients/glyphkiosk/source/request_text.h"

#define PLAIN_PORT 1883
#define TLS_PORT   8883

#define CONNECT_SECONDS 10
#define RECONNECT_FIRST SECOND
#define RECONNECT_LAST	(30 * SECOND)

#define HASHES_KEPT 16

/* What a section says of its broker. All but the server may be NULL. */
struct mqtt_login {
	const char *server, *user, *password, *ca_file;
};

/* One for each server, however many sections name it. */
struct mqtt_broker {
	const char *host;
	int port;
	bool tls;
	struct mqtt_login login;
	const struct request_text *user, *password;
	struct mqtt_source *members;
	struct mqtt_subscription *subscriptions; /* of the members that are in use */

	struct source_host *source_host;
	struct event *timer; /* ends a wait: for the next attempt, or for the broker's answer */
	struct mqtt_client *client;
	struct request_strings strings;
	nsec_t reconnect_delay;
};

struct mqtt_source {
	struct kiosk_source source;
	struct mqtt_source *next_member;
	struct mqtt_broker *broker;
	struct mqtt_login login;
	struct mqtt_subscription subscription; /* a publisher has only the topic */
	const char *message;		       /* to publish; NULL for a subscriber */

	uint64_t hashes[HASHES_KEPT]; /* of the last different messages */
	size_t hash_count;	      /* so far; the oldest is overwritten */
};

#define AT(member) offsetof(struct mqtt_source, member)

#define CONNECTION_KEYS                                                                            \
	{ "Server", KEY_STRING, AT(login.server), "localhost" },                                   \
		{ "User", KEY_STRING, AT(login.user) },                                            \
		{ "Password", KEY_STRING, AT(login.password), .flags = KEY_SECRET },               \
		{ "CaFile", KEY_STRING, AT(login.ca_file) },                                       \
	{                                                                                          \
		"Topic", KEY_STRING, AT(subscription.topic), ""                                    \
	}

static const struct schema_key subscriber_keys[] = {
	CONNECTION_KEYS,
	{ "MaxSize", KEY_INT, AT(subscription.max_size), SOURCE_SIZE_DEFAULT, 1, SOURCE_SIZE_MAX },
	{ NULL },
};

static const struct schema_key publisher_keys[] = {
	CONNECTION_KEYS,
	{ "Message", KEY_STRING, AT(message), "" },
	{ NULL },
};

static void set_timer(struct mqtt_broker *broker, nsec_t delay)
{
	struct timeval timeout = clock_timeval(delay);

	evtimer_add(broker->timer, &timeout);
}

static void on_connected(void *context)
{
	struct mqtt_broker *broker = context;

	evtimer_del(broker->timer);
	broker->reconnect_delay = 0;
	log_info("%s: connected to the broker", broker->login.server);
	for (struct mqtt_source *member = broker->members; member; member = member->next_member)
		if (member->message && member->source.host)
			source_set_text(&member->source, "");
}

/* FNV-1a. */
static uint64_t hash_of(const char *bytes, size_t length)
{
	uint64_t hash = UINT64_C(0xcbf29ce484222325);

	for (size_t i = 0; i < length; i++)
		hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
	return hash;
}

/* Returns whether the member has had this payload lately. */
static bool remember(struct mqtt_source *member, const struct mqtt_message *message)
{
	uint64_t hash = hash_of(message->payload, message->length);

	for (size_t i = 0; i < MIN(member->hash_count, HASHES_KEPT); i++)
		if (member->hashes[i] == hash)
			return true;
	member->hashes[member->hash_count++ % HASHES_KEPT] = hash;
	return false;
}

/* A broker sends what it has retained at each subscription, however old that is. */
static void take_message(struct mqtt_source *member, struct mqtt_message *message)
{
	struct kiosk_source *source = &member->source;
	nsec_t expires = source->expires;
	/* A wildcard can match more retained messages than are remembered. */
	bool may_be_forgotten = member->hash_count > 0 && strpbrk(member->subscription.topic, "+#");
	bool is_repeat = (remember(member, message) || may_be_forgotten) && message->retained;

	if (is_repeat && source_now(source) >= expires)
		return;
	request_strings_mask(&member->broker->strings, message->payload, message->length,
			     REQUEST_MASK_MIN);
	source_set_data(source, message->payload, message->length);
	if (is_repeat)
		source->expires = expires;
}

static void on_message(struct mqtt_subscription *subscription, struct mqtt_message *message)
{
	struct mqtt_source *member = container_of(subscription, struct mqtt_source, subscription);

	if (message->payload)
		take_message(member, message);
	else if (message->refused)
		source_fail(&member->source, "the broker refuses the subscription to %s",
			    subscription->topic);
	else if (message->length > (size_t)subscription->max_size)
		source_fail(&member->source, "a message is larger than its MaxSize of %d bytes",
			    subscription->max_size);
	else
		source_fail(&member->source, "out of memory");
}

static void on_lost(void *context, const char *reason)
{
	struct mqtt_broker *broker = context;

	for (struct mqtt_source *member = broker->members; member; member = member->next_member)
		if (member->source.host)
			source_fail(&member->source, "%s: %s", broker->login.server, reason);
	mqtt_client_free(broker->client);
	broker->client = NULL;
	broker->reconnect_delay =
		CLAMP(2 * broker->reconnect_delay, RECONNECT_FIRST, RECONNECT_LAST);
	set_timer(broker, broker->reconnect_delay);
}

static const struct mqtt_client_handlers handlers = { on_connected, on_message, on_lost };

static void start_connecting(struct mqtt_broker *broker)
{
	struct mqtt_client_settings settings = { broker->host, broker->port, broker->tls,
						 broker->login.ca_file };
	struct request_strings *strings = &broker->strings;

	request_strings_clear(strings);
	settings.subscriptions = broker->subscriptions;
	settings.user = request_text_expand(broker->user, REQUEST_PLAIN, strings);
	settings.password = request_text_expand(broker->password, REQUEST_PLAIN, strings);
	if (!*strings->problem)
		broker->client =
			mqtt_client_new(broker->source_host->loop, &settings, &handlers, broker,
					strings->problem, sizeof(strings->problem));
	if (broker->client)
		set_timer(broker, CONNECT_SECONDS * SECOND);
	else
		on_lost(broker, strings->problem);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct mqtt_broker *broker = context;
	char reason[64];

	snprintf(reason, sizeof(reason), "cannot connect: no answer within %d s", CONNECT_SECONDS);
	if (broker->client)
		on_lost(broker, reason);
	else
		start_connecting(broker);
}

/* Runs once for each member that is in use, all in one update. The connection waits for them. */
static void sample(struct kiosk_source *source, struct kiosk_tick *tick)
{
	struct mqtt_source *member = container_of(source, struct mqtt_source, source);
	struct mqtt_broker *broker = member->broker;

	if (!member->message) {
		member->subscription.next = broker->subscriptions;
		broker->subscriptions = &member->subscription;
	}
	if (broker->timer)
		return;
	broker->source_host = tick->host;
	broker->timer = evtimer_new(tick->host->loop, on_timer, broker);
	if (broker->timer)
		set_timer(broker, 0);
	else
		source_fail(source, "out of memory");
}

static void stop(struct kiosk_source *source)
{
	struct mqtt_broker *broker = container_of(source, struct mqtt_source, source)->broker;

	mqtt_client_free(broker->client);
	if (broker->timer)
		event_free(broker->timer);
	request_strings_clear(&broker->strings);
	broker->client = NULL;
	broker->timer = NULL;
}

/* A message that was not retained will not come again, and one that was must not look new. */
static void inherit(struct kiosk_source *source, struct kiosk_source *old)
{
	struct mqtt_source *member = container_of(source, struct mqtt_source, source);
	const struct mqtt_source *before = container_of(old, struct mqtt_source, source);

	source_take_over(source, old);
	memcpy(member->hashes, before->hashes, sizeof(member->hashes));
	member->hash_count = before->hash_count;
}

const char *mqtt_publish(struct kiosk_source *publisher)
{
	struct mqtt_source *member = container_of(publisher, struct mqtt_source, source);
	struct mqtt_client *client = member->broker->client;

	return client && mqtt_client_publish(client, member->subscription.topic, member->message)
		       ? NULL
		       : "not published, since the broker is not connected";
}

/* Reads [mqtt://|mqtts://]HOST[:PORT], with an IPv6 address in brackets. */
static bool parse_server(struct kiosk_loader *loader, const struct mqtt_login *login,
			 struct mqtt_broker *broker)
{
	const char *text = login->server;
	bool says_plain = strncasecmp(text, "mqtt://", strlen("mqtt://")) == 0;
	bool says_tls = strncasecmp(text, "mqtts://", strlen("mqtts://")) == 0;
	bool bracketed;
	int length;

	if (says_plain || says_tls)
		text = strchr(text, ':') + strlen("://");
	bracketed = *text == '[';
	length = (int)strcspn(text += bracketed, bracketed ? "]" : ":/@ ");
	broker->host = loader_format(loader, "%.*s", length, text);
	text += length + (bracketed && text[length]);
	broker->tls = says_tls || (login->ca_file && !says_plain);
	broker->port = broker->tls ? TLS_PORT : PLAIN_PORT;
	if (*text == ':') {
		broker->port = number_loose(++text);
		text += strspn(text, "0123456789");
	}
	broker->tls |= broker->port == TLS_PORT && !says_plain;
	if (says_plain && login->ca_file)
		return loader_fail(loader,
				   "a CaFile needs TLS, so Server must begin with mqtts://");
	/* The value is not quoted, in case it has a password in it. */
	return (length > 0 && (!*text || strcmp(text, "/") == 0) && broker->port >= 1 &&
		broker->port <= UINT16_MAX) ||
	       loader_fail(
		       loader,
		       "Server must be HOST, HOST:PORT or [IPV6]:PORT, with mqtts:// before it for TLS");
}

static struct mqtt_broker *find_broker(struct kiosk_source *list, const struct mqtt_broker *wanted)
{
	for (; list; list = list->next) {
		struct mqtt_broker *broker =
			list->kind == &mqtt_source_kind
				? container_of(list, struct mqtt_source, source)->broker
				: NULL;

		if (broker && broker->port == wanted->port &&
		    strcasecmp(broker->host, wanted->host) == 0)
			return broker;
	}
	return NULL;
}

/* What one section says of a broker holds for all. Returns whether this is the first to say it. */
static bool share_setting(struct kiosk_loader *loader, const struct ini_section *section,
			  const char *key, const char *value, const char **shared)
{
	loader->line = ini_line(section, key);
	if (value && *shared && strcmp(value, *shared) != 0)
		loader_fail(
			loader,
			"another section gives this Server another %s, but they share one connection",
			key);
	if (!value || *shared)
		return false;
	*shared = value;
	return true;
}

static bool set_up(struct kiosk_source *source, struct kiosk_loader *loader,
		   struct kiosk_source *earlier)
{
	struct mqtt_source *member = container_of(source, struct mqtt_source, source);
	const struct ini_section *section = &source->section;
	struct mqtt_broker *own = loader_alloc(loader, sizeof(*own));
	const char *problem = mqtt_client_load_library();
	struct mqtt_login *login = &member->login;
	struct mqtt_broker *broker;

	if (!own)
		return false;
	if (problem)
		loader_fail(loader, "this section needs libmosquitto: %s", problem);
	loader->line = ini_line(section, "Server");
	parse_server(loader, login, own);
	own->login.server = login->server;
	broker = find_broker(earlier, own);
	member->broker = broker = broker ? broker : own;
	member->next_member = broker->members;
	broker->members = member;
	broker->tls |= own->tls;

	share_setting(loader, section, "CaFile",
		      login->ca_file ? loader_expand_home(loader, login->ca_file) : NULL,
		      &broker->login.ca_file);
	if (share_setting(loader, section, "User", login->user, &broker->login.user))
		broker->user = request_text_parse(loader, NULL, login->user);
	if (share_setting(loader, section, "Password", login->password, &broker->login.password))
		broker->password = request_text_parse(loader, NULL, login->password);
	if (login->password && !broker->login.user)
		loader_require(loader, section, "User");

	loader->line = ini_line(section, "Topic");
	if (loader_require(loader, section, "Topic") && !problem &&
	    !mqtt_topic_is_valid(member->subscription.topic, member->message))
		loader_fail(loader, "Topic cannot be \"%s\": %s", member->subscription.topic,
			    member->message
				    ? "a message cannot be published to + or #"
				    : "+ must be a whole level, and # the whole of the last");
	return true;
}

struct kiosk_source *mqtt_read_publisher(struct kiosk_loader *loader,
					 const struct ini_section *section,
					 const struct schema_key *other_keys,
					 struct kiosk_source *earlier)
{
	struct kiosk_source *source = source_new(loader, &mqtt_source_kind, "", "");

	if (!source)
		return NULL;
	source->section = *section;
	source->label = loader_format(loader, "[%s]", section->name);
	source->used = true;
	schema_read_part(publisher_keys, section, source);
	schema_report_unknown((const struct schema_key *[]){ other_keys, publisher_keys, NULL },
			      section);
	return set_up(source, loader, earlier) ? source : NULL;
}

const struct source_kind mqtt_source_kind = {
	.name = "mqtt",
	.size = sizeof(struct mqtt_source),
	.keys = subscriber_keys,
	.set_up = set_up,
	.sample = sample,
	.stop = stop,
	.inherit = inherit,
	.continuous = true,
};
