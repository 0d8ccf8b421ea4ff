/* broker.c - an MQTT broker, as the sections that name it share it. */
#include "clients/glyphkiosk/io/broker.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"
#include "clients/glyphkiosk/io/request_text.h"

#define PLAIN_PORT 1883
#define TLS_PORT   8883

#define CONNECT_SECONDS 10
#define RECONNECT_FIRST SECOND
#define RECONNECT_LAST	(30 * SECOND)

/* What a section says of its broker. All but the server may be NULL. */
struct broker_login {
	const char *server, *user, *password, *ca_file, *id;
};

struct kiosk_broker {
	struct kiosk_broker *next;
	const char *host;
	int port;
	bool tls;
	struct broker_login login;
	const struct request_text *user, *password;

	struct broker_user *users;
	struct event *timer; /* ends a wait: for the next attempt, or for the broker's answer */
	struct mqtt_client *client;
	struct request_strings strings; /* of its login */
	bool is_connected;
	nsec_t reconnect_delay; /* 0 unless the last attempt has failed, or been lost */
	struct log_limit reconnections;
};

#define AT(member) offsetof(struct broker_login, member)

const struct schema_key broker_keys[] = {
	{ "Server", KEY_STRING, AT(server), "localhost" },
	{ "User", KEY_STRING, AT(user) },
	{ "Password", KEY_STRING, AT(password), .flags = KEY_SECRET },
	{ "CaFile", KEY_STRING, AT(ca_file) },
	{ "ClientId", KEY_STRING, AT(id) },
	{ NULL },
};

static void set_timer(struct kiosk_broker *broker, nsec_t delay)
{
	struct timeval timeout = clock_timeval(delay);

	evtimer_add(broker->timer, &timeout);
}

static void on_connected(void *context)
{
	struct kiosk_broker *broker = context;

	evtimer_del(broker->timer);
	broker->is_connected = true;
	log_limited(&broker->reconnections, clock_now(),
		    broker->reconnect_delay ? LEVEL_NOTICE : LEVEL_INFO,
		    "%s: connected to the broker", broker->login.server);
	broker->reconnect_delay = 0;
	for (struct broker_user *user = broker->users; user; user = user->next)
		if (user->connected)
			user->connected(user);
}

static void on_message(void *context, const struct mqtt_message *message)
{
	struct kiosk_broker *broker = context;

	for (struct broker_user *user = broker->users; user; user = user->next)
		if (user->filter && mqtt_message_matches(message, user->filter))
			user->message(user, message);
}

static void on_lost(void *context, const char *cause)
{
	struct kiosk_broker *broker = context;
	char reason[1024];

	snprintf(reason, sizeof(reason), "%s: %s", broker->login.server, cause);
	mqtt_client_free(broker->client);
	broker->client = NULL;
	broker->is_connected = false;
	for (struct broker_user *user = broker->users; user; user = user->next)
		if (user->lost)
			user->lost(user, reason);
	broker->reconnect_delay =
		CLAMP(2 * broker->reconnect_delay, RECONNECT_FIRST, RECONNECT_LAST);
	set_timer(broker, broker->reconnect_delay);
}

static const struct mqtt_client_handlers handlers = { on_connected, on_message, on_lost };

/* Returns false if memory is short. */
static bool add_users(const struct broker_user *user, struct mqtt_client_settings *settings)
{
	for (; user; user = user->next) {
		const char **more;

		if (!settings->id)
			settings->id = user->id;
		if (user->will) {
			settings->will_topic = user->will_topic;
			settings->will = user->will;
		}
		if (!user->filter)
			continue;
		more = realloc(settings->filters, sizeof(*more) * (settings->filter_count + 1));
		if (!more)
			return false;
		settings->filters = more;
		settings->filters[settings->filter_count++] = user->filter;
		settings->max_size = MAX(settings->max_size, user->max_size);
	}
	return true;
}

static void start_connecting(struct kiosk_broker *broker)
{
	struct mqtt_client_settings settings = { broker->host, broker->port, broker->tls,
						 broker->login.ca_file, .id = broker->login.id };
	struct request_strings *strings = &broker->strings;

	request_strings_clear(strings);
	settings.user = request_text_expand(broker->user, REQUEST_PLAIN, strings);
	settings.password = request_text_expand(broker->password, REQUEST_PLAIN, strings);
	if (!add_users(broker->users, &settings))
		strcpy(strings->problem, "out of memory");
	if (!*strings->problem)
		broker->client =
			mqtt_client_new(event_get_base(broker->timer), &settings, &handlers, broker,
					strings->problem, sizeof(strings->problem));
	free(settings.filters);
	if (broker->client)
		set_timer(broker, CONNECT_SECONDS * SECOND);
	else
		on_lost(broker, strings->problem);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct kiosk_broker *broker = context;
	char reason[64];

	snprintf(reason, sizeof(reason), "cannot connect: no answer within %d s", CONNECT_SECONDS);
	if (broker->client)
		on_lost(broker, reason);
	else
		start_connecting(broker);
}

void broker_start(struct broker_user *user, struct event_base *loop)
{
	struct kiosk_broker *broker = user->broker;

	if (user->is_started)
		return;
	user->is_started = true;
	user->next = broker->users;
	broker->users = user;
	if (broker->timer)
		return;
	broker->timer = evtimer_new(loop, on_timer, broker);
	if (broker->timer)
		set_timer(broker, 0);
	else if (user->lost)
		user->lost(user, "out of memory");
}

void broker_stop(struct broker_user *user)
{
	struct kiosk_broker *broker = user->broker;
	struct broker_user **link;

	if (!user->is_started)
		return;
	user->is_started = false;
	for (link = &broker->users; *link != user;)
		link = &(*link)->next;
	*link = user->next;
	if (broker->users)
		return;
	mqtt_client_free(broker->client);
	if (broker->timer)
		event_free(broker->timer);
	request_strings_clear(&broker->strings);
	broker->client = NULL;
	broker->timer = NULL;
}

static bool is_same_text(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

bool broker_has_same_login(const struct broker_user *user, const struct broker_user *connected)
{
	const struct kiosk_broker *new = user->broker, *old = connected->broker;
	struct request_strings strings = { 0 };
	bool is_same;

	request_text_expand(new->user, REQUEST_PLAIN, &strings);
	request_text_expand(new->password, REQUEST_PLAIN, &strings);
	is_same = old->is_connected &&
		  new->tls == old->tls &&request_strings_hash_secrets(&strings) ==
			  request_strings_hash_secrets(&old->strings) &&
		  is_same_text(new->login.server, old->login.server) &&
		  is_same_text(new->login.user, old->login.user) &&
		  is_same_text(new->login.password, old->login.password) &&
		  is_same_text(new->login.ca_file, old->login.ca_file) &&
		  is_same_text(new->login.id, old->login.id);
	request_strings_clear(&strings);
	return is_same;
}

const char *broker_publish(struct broker_user *user, const char *topic, const char *payload,
			   bool retain)
{
	struct mqtt_client *client = user->broker->client;

	return client && mqtt_client_publish(client, topic, payload, retain)
		       ? NULL
		       : "not published, since the broker is not connected";
}

void broker_mask_secrets(const struct broker_user *user, char *text)
{
	request_strings_mask(&user->broker->strings, text, REQUEST_MASK_MIN);
}

/* Reads [mqtt://|mqtts://]HOST[:PORT], with an IPv6 address in brackets. */
static bool parse_server(struct kiosk_loader *loader, const struct broker_login *login,
			 struct kiosk_broker *broker)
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

/* The file's broker of that host and port, which is added if it is new. NULL after a report. */
static struct kiosk_broker *find_broker(struct kiosk_loader *loader,
					const struct broker_login *login)
{
	struct kiosk_broker wanted = { .login.server = login->server };
	struct kiosk_broker **link = &loader->brokers;

	parse_server(loader, login, &wanted);
	while (*link &&
	       ((*link)->port != wanted.port || strcasecmp((*link)->host, wanted.host) != 0))
		link = &(*link)->next;
	if (*link)
		(*link)->tls |= wanted.tls;
	else if ((*link = loader_alloc(loader, sizeof(wanted))))
		**link = wanted;
	return *link;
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

void broker_read(struct kiosk_loader *loader, const struct ini_section *section,
		 struct broker_user *user)
{
	const char *problem = mqtt_client_load_library();
	struct broker_login login = { 0 };
	struct kiosk_broker *broker;

	loader->line = section->line;
	if (problem)
		loader_fail(loader, "this section needs libmosquitto: %s", problem);
	schema_read_part(broker_keys, section, &login);
	loader->line = ini_line(section, "Server");
	broker = user->broker = find_broker(loader, &login);
	if (!broker)
		return;
	share_setting(loader, section, "CaFile",
		      login.ca_file ? loader_expand_home(loader, login.ca_file) : NULL,
		      &broker->login.ca_file);
	share_setting(loader, section, "ClientId", login.id && *login.id ? login.id : NULL,
		      &broker->login.id);
	if (share_setting(loader, section, "User", login.user, &broker->login.user))
		broker->user = request_text_parse(loader, NULL, login.user);
	if (share_setting(loader, section, "Password", login.password, &broker->login.password))
		broker->password = request_text_parse(loader, NULL, login.password);
	if (login.password && !broker->login.user)
		loader_require(loader, section, "User");
}

void broker_check_topic(struct kiosk_loader *loader, const struct ini_section *section,
			bool to_publish)
{
	const struct ini_entry *topic = ini_find(section, "Topic");

	loader->line = ini_line(section, "Topic");
	if (loader_require(loader, section, "Topic") && !mqtt_client_load_library() &&
	    !mqtt_topic_is_valid(topic->value, to_publish))
		loader_fail(loader, "Topic cannot be \"%s\": %s", topic->value,
			    to_publish ? "a message cannot be published to + or #"
				       : "+ must be a whole level, and # the whole of the last");
}
