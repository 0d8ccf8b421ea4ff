/* mqtt_client.c - one connection to an MQTT broker, through libmosquitto. */
#include "clients/glyphkiosk/io/mqtt_client.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/queue.h>
#include <time.h>
#include <unistd.h>

#include "base/macros.h"
#include "base/os/clock.h"
#include "base/os/library.h"
#include "clients/glyphkiosk/io/mqtt_fault.h"
#include "clients/glyphkiosk/io/mqtt_limiter.h"

/* A broker that stops answering is noticed within twice this many seconds. */
#define KEEPALIVE_SECONDS 10

/* A broker refuses a subscription by granting this or more, in place of a quality of service. */
#define SUBSCRIPTION_REFUSED 0x80

/* A broker that has not answered MQTT 5 by then is tried with 3.1.1. */
#define FIRST_ANSWER_TIME (4 * SECOND)

/* With this much in the queue, the thread waits for the event loop. */
#define QUEUE_BYTES 65536

/* How long a thread that is not stuck is given to say goodbye to the broker. */
#define JOIN_TIME (100 * MILLISECOND)

/* clang-format off */
#define FUNCTIONS(F) \
	F(connack_string) F(connect) F(connect_callback_set) F(destroy) F(disconnect) \
	F(disconnect_callback_set) F(int_option) F(lib_init) F(log_callback_set) F(loop) \
	F(loop_write) F(message_callback_set) F(new) F(pub_topic_check) F(publish) \
	F(reason_string) F(socket) F(sub_topic_check) F(subscribe_callback_set) \
	F(subscribe_multiple) F(threaded_set) F(tls_set) F(topic_matches_sub) \
	F(username_pw_set) F(validate_utf8) F(want_write) F(will_set)
/* clang-format on */
#define MEMBER(name) __typeof__(mosquitto_##name) *(name);
#define ENTRY(name)  LIBRARY_FUNCTION(libmosquitto.name, mosquitto_##name),

static struct {
	FUNCTIONS(MEMBER)
} libmosquitto;

struct mqtt_entry {
	STAILQ_ENTRY(mqtt_entry) link;
	struct mqtt_message message;
	char bytes[]; /* the topic, and then the payload */
};

STAILQ_HEAD(mqtt_queue, mqtt_entry);

struct mqtt_client {
	/* The event loop's. */
	const struct mqtt_client_handlers *handlers;
	void *context;
	struct event *wake_event;
	pthread_t thread;
	bool connect_reported;

	/* The thread's, until it has set `ended`. */
	struct mqtt_fault fault;
	struct mqtt_limiter *limiter; /* NULL with TLS, which hides the packets */
	bool is_mqtt_5;
	bool is_second_subscription;

	/* Shared. Whichever side lets go last frees it all. */
	struct mosquitto *mosquitto;
	char *host;
	int port;
	int wake_fd;
	atomic_int users;
	atomic_bool connected, subscribed, stopping, ended;
	char **filters;
	int filter_count;
	size_t max_size;
	pthread_mutex_t lock; /* of the rest */
	pthread_cond_t has_room;
	struct mqtt_queue queue;
	size_t queued_bytes;
};

static void take_queue(struct mqtt_client *client, struct mqtt_queue *queue)
{
	STAILQ_INIT(queue);
	pthread_mutex_lock(&client->lock);
	STAILQ_CONCAT(queue, &client->queue);
	client->queued_bytes = 0;
	pthread_cond_signal(&client->has_room);
	pthread_mutex_unlock(&client->lock);
}

static void free_queue(struct mqtt_queue *queue)
{
	for (struct mqtt_entry *entry = STAILQ_FIRST(queue), *next; entry; entry = next) {
		next = STAILQ_NEXT(entry, link);
		free(entry);
	}
}

static void release(struct mqtt_client *client)
{
	if (--client->users > 0)
		return;
	libmosquitto.destroy(client->mosquitto);
	for (int i = 0; i < client->filter_count; i++)
		free(client->filters[i]);
	free(client->filters);
	free_queue(&client->queue);
	if (client->wake_fd >= 0)
		close(client->wake_fd);
	pthread_cond_destroy(&client->has_room);
	pthread_mutex_destroy(&client->lock);
	free(client->host);
	free(client);
}

/* From here to run(), all is on the thread. */

static void on_log(struct mosquitto *mosquitto, void *context, int level, const char *line)
{
	struct mqtt_client *client = context;

	if (level == MOSQ_LOG_ERR)
		mqtt_fault_note_log(&client->fault, line);
}

/* The library passes its own errors and MQTT 5's reason codes as one number. */
static void on_disconnect(struct mosquitto *mosquitto, void *context, int code)
{
	struct mqtt_client *client = context;

	if (code >= MQTT_RC_UNSPECIFIED)
		mqtt_fault_note_code(&client->fault, code, libmosquitto.reason_string(code));
	else
		mqtt_fault_note_error(&client->fault, code);
}

/* Copies the message. If that fails the connection ends, so that none is lost unnoticed. */
static void put_message(struct mqtt_client *client, struct mqtt_message message)
{
	size_t topic_size = strlen(message.topic) + 1;
	bool fits = message.length <= client->max_size;
	size_t size = sizeof(struct mqtt_entry) + topic_size + (fits ? message.length + 1 : 0);
	struct mqtt_entry *entry = calloc(1, size);

	if (!entry) {
		mqtt_fault_note_error(&client->fault, MOSQ_ERR_NOMEM);
		return;
	}
	entry->message = message;
	entry->message.topic = memcpy(entry->bytes, message.topic, topic_size);
	entry->message.payload = fits ? entry->bytes + topic_size : NULL;
	if (fits && message.length > 0)
		memcpy(entry->message.payload, message.payload, message.length);

	pthread_mutex_lock(&client->lock);
	while (client->queued_bytes >= QUEUE_BYTES && !client->stopping)
		pthread_cond_wait(&client->has_room, &client->lock);
	STAILQ_INSERT_TAIL(&client->queue, entry, link);
	client->queued_bytes += size;
	pthread_mutex_unlock(&client->lock);
	eventfd_write(client->wake_fd, 1);
}

static enum mqtt_retention retention_of(const struct mqtt_client *client, bool is_marked)
{
	if (!client->is_mqtt_5)
		return is_marked ? MQTT_REPLAYED : MQTT_LIVE;
	if (!is_marked)
		return MQTT_TRANSIENT;
	return client->subscribed ? MQTT_RETAINED : MQTT_REPLAYED;
}

static void on_message(struct mosquitto *mosquitto, void *context,
		       const struct mosquitto_message *received)
{
	put_message(context, (struct mqtt_message){ received->topic, received->payload,
						    (size_t)received->payloadlen,
						    retention_of(context, received->retain) });
}

/*
 * With MQTT 5, a new message that is retained can be marked as stored ones are. To tell them
 * apart we subscribe twice: the stored ones come before the second answer.
 */
static void subscribe(struct mqtt_client *client)
{
	int options = MQTT_SUB_OPT_RETAIN_AS_PUBLISHED |
		      (client->is_second_subscription ? MQTT_SUB_OPT_SEND_RETAIN_NEVER : 0);
	int error = libmosquitto.subscribe_multiple(client->mosquitto, NULL, client->filter_count,
						    client->filters, 0,
						    client->is_mqtt_5 ? options : 0, NULL);

	if (error)
		mqtt_fault_note_error(&client->fault, error);
}

static void on_subscribe(struct mosquitto *mosquitto, void *context, int id, int count,
			 const int *granted)
{
	struct mqtt_client *client = context;

	for (int i = 0; !client->is_second_subscription && i < MIN(count, client->filter_count);
	     i++)
		if (granted[i] >= SUBSCRIPTION_REFUSED)
			put_message(client,
				    (struct mqtt_message){ client->filters[i], .refused = true });
	if (client->is_mqtt_5 && !client->is_second_subscription) {
		client->is_second_subscription = true;
		subscribe(client);
		return;
	}
	client->subscribed = true;
	eventfd_write(client->wake_fd, 1);
}

static void on_connect(struct mosquitto *mosquitto, void *context, int refusal)
{
	struct mqtt_client *client = context;

	if (refusal)
		mqtt_fault_note_code(&client->fault, refusal, libmosquitto.connack_string(refusal));
	else if (client->filter_count > 0)
		subscribe(client);
	client->connected = client->fault.was_connected = !*client->fault.text;
	client->subscribed = client->connected && client->filter_count == 0;
	eventfd_write(client->wake_fd, 1);
}

static int connect_as(struct mqtt_client *client, int version)
{
	int error = libmosquitto.int_option(client->mosquitto, MOSQ_OPT_PROTOCOL_VERSION, version);
	int fd;

	client->is_mqtt_5 = version == MQTT_PROTOCOL_V5;
	if (!error)
		error = libmosquitto.connect(client->mosquitto, client->host, client->port,
					     KEEPALIVE_SECONDS);
	if (error)
		return error;
	fd = libmosquitto.socket(client->mosquitto);
	evutil_make_socket_closeonexec(fd);
	if (client->fault.tls)
		return MOSQ_ERR_SUCCESS;
	client->limiter = mqtt_limiter_new(fd, client->max_size);
	return client->limiter ? MOSQ_ERR_SUCCESS : MOSQ_ERR_ERRNO;
}

/* Returns when the connection is over, or if the broker has not accepted it by the deadline. */
static void converse(struct mqtt_client *client, int version, nsec_t answer_time)
{
	int error = connect_as(client, version);
	nsec_t deadline = clock_now() + answer_time;

	while (!error && !*client->fault.text && !client->stopping) {
		nsec_t wait =
			client->connected ? KEEPALIVE_SECONDS * SECOND : deadline - clock_now();

		error = wait > 0 ? libmosquitto.loop(client->mosquitto,
						     (int)(wait / MILLISECOND) + 1, 1)
				 : MOSQ_ERR_KEEPALIVE;
	}
	mqtt_fault_note_error(&client->fault, error);
	if (client->stopping && client->connected && libmosquitto.want_write(client->mosquitto))
		libmosquitto.loop_write(client->mosquitto, 1);
	mqtt_limiter_free(client->limiter);
	client->limiter = NULL;
}

static void *run(void *context)
{
	struct mqtt_client *client = context;

	converse(client, MQTT_PROTOCOL_V5, FIRST_ANSWER_TIME);
	if (!client->connected && !client->fault.is_final && !client->stopping) {
		*client->fault.text = '\0';
		converse(client, MQTT_PROTOCOL_V311, KEEPALIVE_SECONDS * SECOND);
	}
	client->ended = true;
	eventfd_write(client->wake_fd, 1);
	release(client);
	return NULL;
}

static void on_wake(evutil_socket_t fd, short what, void *context)
{
	struct mqtt_client *client = context;
	struct mqtt_queue queue;
	struct mqtt_entry *entry;
	eventfd_t count;
	bool ended;

	eventfd_read(fd, &count);
	ended = client->ended;
	take_queue(client, &queue);
	if (client->subscribed && !client->connect_reported) {
		client->connect_reported = true;
		client->handlers->connected(client->context);
	}
	for (entry = STAILQ_FIRST(&queue); entry; entry = STAILQ_NEXT(entry, link))
		client->handlers->message(client->context, &entry->message);
	free_queue(&queue);
	if (ended)
		client->handlers->lost(client->context, client->fault.text);
}

/* Returns what is wrong, or NULL. */
static const char *configure(struct mqtt_client *client,
			     const struct mqtt_client_settings *settings)
{
	struct mosquitto *mosquitto = client->mosquitto =
		libmosquitto.new(settings->id, true, client);
	bool complete;

	client->filters = calloc(settings->filter_count + 1, sizeof(*client->filters));
	complete = mosquitto && client->host && client->wake_fd >= 0 && client->filters;
	for (size_t i = 0; complete && i < settings->filter_count; i++)
		complete = (client->filters[client->filter_count++] = strdup(settings->filters[i]));
	if (!complete)
		return strerror(errno);
	libmosquitto.threaded_set(mosquitto, true);
	libmosquitto.log_callback_set(mosquitto, on_log);
	libmosquitto.connect_callback_set(mosquitto, on_connect);
	libmosquitto.disconnect_callback_set(mosquitto, on_disconnect);
	libmosquitto.subscribe_callback_set(mosquitto, on_subscribe);
	libmosquitto.message_callback_set(mosquitto, on_message);
	if (libmosquitto.username_pw_set(mosquitto, settings->user, settings->password))
		return "the User or the Password is not usable";
	if (settings->will &&
	    libmosquitto.will_set(mosquitto, settings->will_topic, (int)strlen(settings->will),
				  settings->will, 0, true))
		return "the last will is not usable";
	if (settings->ca_file &&
	    libmosquitto.tls_set(mosquitto, settings->ca_file, NULL, NULL, NULL, NULL))
		return "the CaFile cannot be read";
	if (settings->tls && !settings->ca_file &&
	    libmosquitto.int_option(mosquitto, MOSQ_OPT_TLS_USE_OS_CERTS, 1))
		return "libmosquitto has no TLS";
	return NULL;
}

/* Signals stay with the event loop's thread. */
static const char *start_thread(struct mqtt_client *client, struct event_base *loop)
{
	sigset_t all, before;
	int error;

	client->wake_event =
		event_new(loop, client->wake_fd, EV_READ | EV_PERSIST, on_wake, client);
	if (!client->wake_event || event_add(client->wake_event, NULL) < 0)
		return strerror(ENOMEM);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	client->users++;
	error = pthread_create(&client->thread, NULL, run, client);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (error)
		client->users--;
	return error ? strerror(error) : NULL;
}

/* Only once, since threads call through the pointers. */
const char *mqtt_client_load_library(void)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };
	static bool is_loaded;
	const char *problem =
		is_loaded ? NULL : library_load("libmosquitto.so.1", "libmosquitto1", functions);

	if (!is_loaded && !problem)
		libmosquitto.lib_init();
	is_loaded = !problem;
	return problem;
}

struct mqtt_client *mqtt_client_new(struct event_base *loop,
				    const struct mqtt_client_settings *settings,
				    const struct mqtt_client_handlers *handlers, void *context,
				    char *reason, size_t size)
{
	struct mqtt_client *client = calloc(1, sizeof(*client));
	const char *problem;

	if (!client) {
		snprintf(reason, size, "out of memory");
		return NULL;
	}
	client->handlers = handlers;
	client->context = context;
	client->host = strdup(settings->host);
	client->port = settings->port;
	client->fault = (struct mqtt_fault){ settings->tls, settings->ca_file, settings->id };
	client->wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	client->users = 1;
	client->max_size = settings->max_size;
	pthread_mutex_init(&client->lock, NULL);
	pthread_cond_init(&client->has_room, NULL);
	STAILQ_INIT(&client->queue);
	problem = configure(client, settings);
	if (!problem)
		problem = start_thread(client, loop);
	if (!problem)
		return client;
	snprintf(reason, size, "%s", problem);
	if (client->wake_event)
		event_free(client->wake_event);
	release(client);
	return NULL;
}

bool mqtt_client_publish(struct mqtt_client *client, const char *topic, const char *payload,
			 bool retain)
{
	return client->connected && !client->ended &&
	       libmosquitto.publish(client->mosquitto, NULL, topic, (int)strlen(payload), payload,
				    0, retain) == MOSQ_ERR_SUCCESS;
}

/* A thread that still runs at exit could be inside a library that is being unloaded. */
static bool join_thread(pthread_t thread)
{
	struct timespec until;

	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_nsec += JOIN_TIME;
	until.tv_sec += until.tv_nsec / SECOND;
	until.tv_nsec %= SECOND;
	return pthread_timedjoin_np(thread, NULL, &until) == 0;
}

void mqtt_client_free(struct mqtt_client *client)
{
	struct mqtt_queue queue;

	if (!client)
		return;
	event_free(client->wake_event);
	client->stopping = true;
	take_queue(client, &queue);
	free_queue(&queue);
	if (client->connected && !client->ended)
		libmosquitto.disconnect(client->mosquitto);
	if (!(client->connected || client->ended) || !join_thread(client->thread))
		pthread_detach(client->thread);
	release(client);
}

bool mqtt_topic_is_valid(const char *topic, bool to_publish)
{
	return libmosquitto.validate_utf8(topic, (int)strlen(topic)) == MOSQ_ERR_SUCCESS &&
	       (to_publish ? libmosquitto.pub_topic_check(topic)
			   : libmosquitto.sub_topic_check(topic)) == MOSQ_ERR_SUCCESS;
}

bool mqtt_message_matches(const struct mqtt_message *message, const char *filter)
{
	bool matches = false;

	if (message->refused)
		return strcmp(filter, message->topic) == 0;
	/* $share/GROUP/FILTER is for the topics of FILTER. */
	if (strncmp(filter, "$share/", strlen("$share/")) == 0) {
		const char *group_end = strchr(filter + strlen("$share/"), '/');

		filter = group_end ? group_end + 1 : filter;
	}
	libmosquitto.topic_matches_sub(filter, message->topic, &matches);
	return matches;
}
