/* mqtt_client.c - one connection to an MQTT broker, through libmosquitto. */
#include "clients/glyphkiosk/io/mqtt_client.h"

#include <errno.h>
#include <mosquitto.h>
#include <netdb.h>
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

#include "base/os/clock.h"
#include "base/os/library.h"

/* A broker that stops answering is noticed within twice this many seconds. */
#define KEEPALIVE_SECONDS 10

/* What a broker grants in place of a quality of service, to refuse a subscription. */
#define SUBSCRIPTION_REFUSED 0x80

/* With this much in the queue, the thread waits for the event loop. */
#define QUEUE_BYTES 65536

/* How long a thread that is not stuck is given to say goodbye to the broker. */
#define JOIN_TIME (100 * MILLISECOND)

/* clang-format off */
#define FUNCTIONS(F) \
	F(connack_string) F(connect) F(connect_callback_set) F(destroy) F(disconnect) \
	F(disconnect_callback_set) F(int_option) F(lib_init) F(log_callback_set) F(loop) \
	F(loop_write) F(message_callback_set) F(new) F(pub_topic_check) F(publish) F(socket) \
	F(strerror) F(sub_topic_check) F(subscribe_callback_set) F(subscribe_multiple) \
	F(threaded_set) F(tls_set) F(topic_matches_sub) F(username_pw_set) F(validate_utf8) \
	F(want_write)
/* clang-format on */
#define MEMBER(name) __typeof__(mosquitto_##name) *(name);
#define ENTRY(name)  { "mosquitto_" #name, &libmosquitto.name },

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
	char reason[256];

	/* Shared. Whichever side lets go last frees it all. */
	struct mosquitto *mosquitto;
	char *host;
	int port;
	int wake_fd;
	atomic_int users;
	atomic_bool connected, stopping, ended;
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

/* The first reason is the cause, and later ones follow from it. */
static void note_reason(struct mqtt_client *client, const char *what, const char *detail)
{
	if (!*client->reason)
		snprintf(client->reason, sizeof(client->reason), "%s%s", what, detail);
}

static void note_error(struct mqtt_client *client, int error)
{
	const char *what = client->connected ? "the connection is lost: " : "cannot connect: ";

	if (error == MOSQ_ERR_EAI)
		note_reason(client, what, gai_strerror(errno)); /* the library leaves it there */
	else if (error == MOSQ_ERR_KEEPALIVE)
		note_reason(client, what, "the broker does not answer");
	else if (error == MOSQ_ERR_CONN_LOST)
		note_reason(client, what, "the broker has closed it");
	else
		note_reason(client, what, libmosquitto.strerror(error));
}

/* The library tells what is wrong with a certificate only to its log. */
static void on_log(struct mosquitto *mosquitto, void *context, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR)
		note_reason(context, "", text);
}

static void on_disconnect(struct mosquitto *mosquitto, void *context, int error)
{
	note_error(context, error);
}

/* Copies the message. If that fails the connection ends, so that none is lost unnoticed. */
static void put_message(struct mqtt_client *client, struct mqtt_message message)
{
	size_t topic_size = strlen(message.topic) + 1;
	bool fits = message.length <= client->max_size;
	size_t size = sizeof(struct mqtt_entry) + topic_size + (fits ? message.length + 1 : 0);
	struct mqtt_entry *entry = calloc(1, size);

	if (!entry) {
		note_error(client, MOSQ_ERR_NOMEM);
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

static void on_message(struct mosquitto *mosquitto, void *context,
		       const struct mosquitto_message *received)
{
	put_message(context,
		    (struct mqtt_message){ received->topic, received->payload,
					   (size_t)received->payloadlen, received->retain });
}

static void on_subscribe(struct mosquitto *mosquitto, void *context, int id, int count,
			 const int *granted)
{
	struct mqtt_client *client = context;

	for (int i = 0; i < count && i < client->filter_count; i++)
		if (granted[i] == SUBSCRIPTION_REFUSED)
			put_message(client,
				    (struct mqtt_message){ client->filters[i], .refused = true });
}

static int subscribe(struct mqtt_client *client)
{
	return libmosquitto.subscribe_multiple(client->mosquitto, NULL, client->filter_count,
					       client->filters, 0, 0, NULL);
}

static void on_connect(struct mosquitto *mosquitto, void *context, int refusal)
{
	struct mqtt_client *client = context;
	int error = refusal || client->filter_count == 0 ? MOSQ_ERR_SUCCESS : subscribe(client);

	if (refusal)
		note_reason(client, "check User and Password; the broker says: ",
			    libmosquitto.connack_string(refusal));
	else if (error)
		note_error(client, error);
	else
		client->connected = true;
	eventfd_write(client->wake_fd, 1);
}

static void *run(void *context)
{
	struct mqtt_client *client = context;
	int error = libmosquitto.connect(client->mosquitto, client->host, client->port,
					 KEEPALIVE_SECONDS);

	if (!error)
		evutil_make_socket_closeonexec(libmosquitto.socket(client->mosquitto));
	while (!error && !*client->reason && !client->stopping)
		error = libmosquitto.loop(client->mosquitto, 1000 * KEEPALIVE_SECONDS, 1);
	note_error(client, error);
	if (client->stopping && client->connected && libmosquitto.want_write(client->mosquitto))
		libmosquitto.loop_write(client->mosquitto, 1);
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
	if (client->connected && !client->connect_reported) {
		client->connect_reported = true;
		client->handlers->connected(client->context);
	}
	STAILQ_FOREACH(entry, &queue, link)
	client->handlers->message(client->context, &entry->message);
	free_queue(&queue);
	if (ended)
		client->handlers->lost(client->context, client->reason);
}

/* Returns what is wrong, or NULL. */
static const char *configure(struct mqtt_client *client,
			     const struct mqtt_client_settings *settings)
{
	struct mosquitto *mosquitto = client->mosquitto = libmosquitto.new(NULL, true, client);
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
	const char *problem = is_loaded ? NULL : library_load("libmosquitto.so.1", functions);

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
	libmosquitto.topic_matches_sub(filter, message->topic, &matches);
	return matches;
}
