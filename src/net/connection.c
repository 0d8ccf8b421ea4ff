/* connection.c - one client's socket. */
#include "net/connection.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/event.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/os/log.h"
#include "base/os/tcp.h"
#include "protocol/session.h"

/* The most input or output of one batch of commands. Then other clients are served. */
#define BATCH_SIZE 16384

/* The queue is full from here on. Events, which cannot be held back, may go beyond. */
#define QUEUE_FULL	 16384
#define QUEUE_EVENTS_MAX (4 * QUEUE_FULL)

/* Left alone, the kernel would hold megabytes for each client that never reads. */
#define KERNEL_QUEUE 65536

/* A peer that has vanished is noticed after about this long. */
#define KEEPALIVE_SECONDS 120

/* How long a finished connection may take to hand over its last replies. */
#define LINGER_TIME (30 * SECOND)

struct net_connection {
	struct client_output output;
	struct connection_pool *pool;
	LIST_ENTRY(net_connection) link;
	int fd;
	char peer[ADDRESS_TEXT_SIZE];
	struct event *readable, *writable, *deadline;
	struct event *pace;		  /* ends a pause in reading; NULL until the first */
	struct protocol_session *session; /* NULL once only the queue is left to deliver */
	struct evbuffer *queue;
	struct account backlog; /* what the queue holds beyond QUEUE_FULL */

	bool in_batch;	 /* its own commands are running; the queue is flushed afterwards */
	bool dropping;	 /* within a batch: the replies to this command are discarded */
	bool stalled;	 /* it has taken nothing for ReplyTimeout */
	bool broken;	 /* nothing can be written any more, but what it sent is still to be run */
	bool paced;	 /* it has used up its reads, and is not read from just now */
	bool hung_up;	 /* it has closed its sending side */
	size_t produced; /* in this batch */
};

static void close_connection(struct net_connection *connection)
{
	struct event *events[] = { connection->readable, connection->writable, connection->deadline,
				   connection->pace };

	connection->broken = true;
	protocol_session_free(connection->session, clock_now());
	for (size_t i = 0; i < ARRAY_SIZE(events); i++)
		if (events[i])
			event_free(events[i]);
	if (connection->queue)
		evbuffer_free(connection->queue);
	account_refund(&connection->backlog, connection->backlog.used);
	close(connection->fd);
	log_info("client %s: disconnected", connection->peer);
	LIST_REMOVE(connection, link);
	connection->pool->count--;
	free(connection);
}

static const struct server_limits *limits_of(const struct net_connection *connection)
{
	return &connection->pool->core->model.settings.limits;
}

static void add_with_timeout(struct event *event, nsec_t span)
{
	struct timeval timeout = clock_timeval(span);

	event_add(event, &timeout);
}

static bool is_full(const struct net_connection *connection)
{
	return evbuffer_get_length(connection->queue) >= QUEUE_FULL;
}

static void charge_queue(struct net_connection *connection)
{
	size_t length = evbuffer_get_length(connection->queue);

	account_refund(&connection->backlog, connection->backlog.used);
	account_charge(&connection->backlog, MAX(length, QUEUE_FULL) - QUEUE_FULL);
}

/* Writes what the socket will take, and waits for whatever should happen next. Never closes. */
static void flush(struct net_connection *connection)
{
	bool progress = false;

	if (evbuffer_get_length(connection->queue)) {
		progress = evbuffer_write(connection->queue, connection->fd) > 0;
		connection->broken |= !progress && errno != EAGAIN && errno != EINTR;
	}
	if (connection->broken)
		evbuffer_drain(connection->queue, evbuffer_get_length(connection->queue));
	if (progress)
		connection->stalled = false;
	charge_queue(connection);

	if (evbuffer_get_length(connection->queue) == 0)
		event_del(connection->writable);
	else if (connection->stalled)
		event_add(connection->writable, NULL);
	else if (progress || !event_pending(connection->writable, EV_WRITE, NULL))
		add_with_timeout(connection->writable, limits_of(connection)->reply_timeout);

	if (connection->hung_up || connection->paced ||
	    (is_full(connection) && !connection->stalled))
		event_del(connection->readable);
	else
		event_add(connection->readable, NULL);
}

static void write_lines(struct client_output *output, const char *lines, size_t length)
{
	struct net_connection *connection = container_of(output, struct net_connection, output);

	if (connection->broken)
		return;
	if (connection->in_batch) {
		connection->produced += length;
		if (!connection->dropping)
			evbuffer_add(connection->queue, lines, length);
		if (connection->produced >= QUEUE_FULL)
			charge_queue(connection);
	} else if (evbuffer_get_length(connection->queue) < QUEUE_EVENTS_MAX) {
		evbuffer_add(connection->queue, lines, length);
		flush(connection);
	}
}

/* The client's screens go at once, while its last replies may take a little longer. */
static void end_session(struct net_connection *connection)
{
	struct protocol_session *session = connection->session;

	connection->session = NULL;
	protocol_session_free(session, clock_now());
	add_with_timeout(connection->deadline, LINGER_TIME);
}

/*
 * Closing with input unread would reset the connection and lose replies still
 * on their way, so we only say that we are done, and close when the peer is too.
 */
static void flush_and_finish(struct net_connection *connection)
{
	flush(connection);
	if (connection->session || evbuffer_get_length(connection->queue))
		return;
	if (connection->hung_up || connection->broken)
		close_connection(connection);
	else
		shutdown(connection->fd, SHUT_WR);
}

static void on_pace_over(evutil_socket_t fd, short events, void *context)
{
	struct net_connection *connection = context;

	connection->paced = false;
	flush_and_finish(connection);
}

static void pace(struct net_connection *connection, nsec_t pause)
{
	if (!connection->pace)
		connection->pace = evtimer_new(connection->pool->loop, on_pace_over, connection);
	if (connection->pace) {
		connection->paced = true;
		add_with_timeout(connection->pace, pause);
	}
}

/* Runs whole commands until the batch is full. Returns how many bytes it took. */
static size_t run_commands(struct net_connection *connection, const char *bytes, size_t length)
{
	nsec_t now = clock_now();
	size_t taken = 0;
	nsec_t pause;

	connection->in_batch = true;
	connection->produced = 0;
	while (taken < length && connection->produced < BATCH_SIZE &&
	       !protocol_session_is_over(connection->session)) {
		connection->dropping = connection->stalled && is_full(connection);
		taken += protocol_session_feed(connection->session, bytes + taken, length - taken,
					       now);
	}
	connection->in_batch = false;

	pause = protocol_session_pace(connection->session, length == BATCH_SIZE, now);
	if (pause)
		pace(connection, pause);
	return taken;
}

/* Input is peeked at, so what a batch leaves over waits in the kernel and not in our memory. */
static void on_readable(evutil_socket_t fd, short events, void *context)
{
	static char bytes[BATCH_SIZE]; /* so that only the pages in use are ever touched */
	struct net_connection *connection = context;
	ssize_t length = recv(fd, bytes, sizeof(bytes), connection->session ? MSG_PEEK : 0);

	if (length < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	connection->broken |= length < 0;
	connection->hung_up = length <= 0;

	if (connection->session && length > 0)
		recv(fd, bytes, run_commands(connection, bytes, (size_t)length), 0);
	else if (connection->session && length == 0)
		run_commands(connection, "\n", 1); /* a last line needs no line end */

	if (connection->session &&
	    (connection->hung_up || protocol_session_is_over(connection->session)))
		end_session(connection);
	else if (connection->session && protocol_session_greeted(connection->session))
		event_del(connection->deadline);
	flush_and_finish(connection);
}

static void on_writable(evutil_socket_t fd, short events, void *context)
{
	struct net_connection *connection = context;

	/* The flush undoes this if the socket takes anything after all. */
	if (events & EV_TIMEOUT) {
		connection->stalled = true;
		log_info("client %s: not reading its replies", connection->peer);
	}
	flush_and_finish(connection);
}

static void on_deadline(evutil_socket_t fd, short events, void *context)
{
	static const char reply[] = "huh? Limit reached: HelloTimeout\n";
	struct net_connection *connection = context;

	if (connection->session)
		write_lines(&connection->output, reply, sizeof(reply) - 1);
	close_connection(connection);
}

static bool set_up(struct net_connection *connection, const struct sockaddr *peer)
{
	struct event_base *loop = connection->pool->loop;
	int fd = connection->fd;

	connection->queue = evbuffer_new();
	connection->readable = event_new(loop, fd, EV_READ | EV_PERSIST, on_readable, connection);
	connection->writable = event_new(loop, fd, EV_WRITE, on_writable, connection);
	connection->deadline = evtimer_new(loop, on_deadline, connection);
	if (!connection->queue || !connection->readable || !connection->writable ||
	    !connection->deadline)
		return false;

	if (peer->sa_family != AF_UNIX) {
		tcp_tune(fd, KEEPALIVE_SECONDS);
		setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){ KERNEL_QUEUE }, sizeof(int));
	}
	connection->session =
		protocol_session_new(connection->pool->core, &connection->output, connection->peer,
				     address_is_local(peer), clock_now());
	if (limits_of(connection)->hello_timeout)
		add_with_timeout(connection->deadline, limits_of(connection)->hello_timeout);
	return connection->session && event_add(connection->readable, NULL) == 0;
}

void connection_open(struct connection_pool *pool, int fd, const struct sockaddr *peer)
{
	struct net_connection *connection = calloc(1, sizeof(*connection));

	if (!connection) {
		close(fd);
		return;
	}
	connection->output.write = write_lines;
	connection->output.backlog = &connection->backlog;
	connection->backlog = model_client_account(&pool->core->model);
	connection->pool = pool;
	connection->fd = fd;
	LIST_INSERT_HEAD(&pool->all, connection, link);
	pool->count++;
	log_info("client %s: connected", address_text(peer, connection->peer));
	if (!set_up(connection, peer))
		close_connection(connection);
}

void connection_close_all(struct connection_pool *pool)
{
	struct net_connection *connection;

	/* Or each would be told to listen as the one before it goes. */
	LIST_FOREACH (connection, &pool->all, link)
		connection->broken = true;
	for (struct net_connection *next = LIST_FIRST(&pool->all); (connection = next);) {
		next = LIST_NEXT(connection, link);
		close_connection(connection);
	}
}
