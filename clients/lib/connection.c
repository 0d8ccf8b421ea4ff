/* connection.c - talks to glyphd or LCDd from an event loop. */
#include "clients/lib/connection.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <netinet/in.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/tcp.h"

#define BATCH_BYTES	1200
#define REPLY_BYTES_MAX 65536
#define TIMEOUT_SECONDS 10

/* A server that has lost power is noticed after about this long. */
#define KEEPALIVE_SECONDS 60

enum lcd_connection_phase {
	CLOSED,
	AWAITING_GREETING,
	AWAITING_VERSION,
	READY,
};

struct lcd_connection {
	struct lcd_server server;
	struct event_base *loop;
	const struct lcd_address *address;
	const struct lcd_connection_handlers *handlers;
	void *context;

	enum lcd_connection_phase phase;
	struct addrinfo *resolved;
	const struct addrinfo *untried;
	int connect_error; /* the most informative so far */
	struct bufferevent *socket;

	struct evbuffer *queue; /* commands that wait for their batch */
	bool out_of_memory;
	bool batch_unanswered;
	struct event *flush;
	struct event *deadline;
};

static void try_next_address(struct lcd_connection *connection);

static void close_socket(struct lcd_connection *connection)
{
	if (connection->socket)
		bufferevent_free(connection->socket);
	connection->socket = NULL;
	connection->phase = CLOSED;
	connection->out_of_memory = false;
	connection->batch_unanswered = false;
	evbuffer_drain(connection->queue, evbuffer_get_length(connection->queue));
	event_del(connection->flush);
	event_del(connection->deadline);
}

static void PRINTF_LIKE(2, 3) fail(struct lcd_connection *connection, const char *format, ...)
{
	char cause[256];
	char message[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	snprintf(message, sizeof(message), "%s: %s", connection->address->text, cause);
	close_socket(connection);
	connection->handlers->lost(connection->context, message);
}

/* Sending */

static void queue_command(struct lcd_connection *connection, const char *command)
{
	if (evbuffer_add_printf(connection->queue, "%s\n", command) < 0)
		connection->out_of_memory = true;
	if (!connection->batch_unanswered)
		event_active(connection->flush, 0, 0);
}

static void send_command(struct lcd_server *server, const char *command)
{
	struct lcd_connection *connection = container_of(server, struct lcd_connection, server);

	if (connection->phase == READY)
		queue_command(connection, command);
}

/* The length of the first commands that fit a batch together; one always does. */
static size_t batch_length(struct evbuffer *queue)
{
	struct evbuffer_ptr end = evbuffer_search(queue, "\n", 1, NULL);
	size_t length;

	do {
		length = (size_t)end.pos + 1;
		evbuffer_ptr_set(queue, &end, 1, EVBUFFER_PTR_ADD);
		end = evbuffer_search(queue, "\n", 1, &end);
	} while (end.pos >= 0 && end.pos < BATCH_BYTES);
	return length;
}

static void on_flush(evutil_socket_t fd, short what, void *context)
{
	static const struct timeval timeout = { .tv_sec = TIMEOUT_SECONDS };
	struct lcd_connection *connection = context;
	struct evbuffer *output = bufferevent_get_output(connection->socket);

	connection->batch_unanswered = true;
	if (connection->out_of_memory ||
	    evbuffer_remove_buffer(connection->queue, output, batch_length(connection->queue)) <
		    0 ||
	    evbuffer_add_printf(output, "noop\n") < 0 ||
	    evtimer_add(connection->deadline, &timeout) < 0)
		fail(connection, "%s", strerror(ENOMEM));
}

/* Receiving */

static void handle_greeting(struct lcd_connection *connection, const char *line)
{
	const char *reason = lcd_after_word(line, "huh?");

	if (lcd_server_read_greeting(&connection->server, line))
		connection->phase = AWAITING_VERSION;
	else if (reason)
		fail(connection, "the server refused the connection: %s", reason);
	else
		fail(connection,
		     "this is neither glyphd nor LCDd: it said \"%.40s\"; check the port", line);
}

static void finish_batch(struct lcd_connection *connection)
{
	connection->batch_unanswered = false;
	event_del(connection->deadline);
	if (connection->phase == AWAITING_VERSION) {
		connection->phase = READY;
		connection->handlers->ready(connection->context);
	} else if (lcd_connection_busy(connection)) {
		event_active(connection->flush, 0, 0);
	} else if (connection->handlers->caught_up) {
		connection->handlers->caught_up(connection->context);
	}
}

static void handle_line(struct lcd_connection *connection, const char *line)
{
	const char *reason = lcd_after_word(line, "huh?");

	if (connection->phase == AWAITING_GREETING)
		handle_greeting(connection, line);
	else if (strcmp(line, "noop complete") == 0)
		finish_batch(connection);
	else if (connection->phase == AWAITING_VERSION)
		lcd_server_read_version(&connection->server, line);
	else if (reason)
		connection->handlers->refused(connection->context, reason);
	else if (strcmp(line, "success") != 0)
		connection->handlers->line(connection->context, line);
}

static void on_readable(struct bufferevent *socket, void *context)
{
	struct lcd_connection *connection = context;
	struct evbuffer *input = bufferevent_get_input(socket);
	char *line;

	while (connection->socket && (line = evbuffer_readln(input, NULL, EVBUFFER_EOL_CRLF))) {
		handle_line(connection, line);
		free(line);
	}
	if (connection->socket && evbuffer_get_length(input) > REPLY_BYTES_MAX)
		fail(connection, "the server sent a line without an end; check the port");
}

/* Reading waits for the first write, since libevent would hide a refusal that a read meets. */
static void on_written(struct bufferevent *socket, void *context)
{
	if (bufferevent_enable(socket, EV_READ) < 0)
		fail(context, "%s", strerror(ENOMEM));
}

/* Connecting */

/* Prefers any other error to one from an address family that this host lacks. */
static void note_connect_error(struct lcd_connection *connection, int error)
{
	if (!connection->connect_error ||
	    (error != EAFNOSUPPORT && error != EADDRNOTAVAIL && error != ENETUNREACH))
		connection->connect_error = error;
}

static void address_failed(struct lcd_connection *connection, int error)
{
	note_connect_error(connection, error);
	close_socket(connection);
	try_next_address(connection);
}

static void on_socket_event(struct bufferevent *socket, short what, void *context)
{
	struct lcd_connection *connection = context;

	if (what & BEV_EVENT_EOF)
		fail(connection, "the server closed the connection");
	else if (connection->phase == AWAITING_GREETING)
		address_failed(connection, errno);
	else
		fail(connection, "the connection broke (%s)", strerror(errno));
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct lcd_connection *connection = context;

	if (connection->phase == AWAITING_GREETING)
		address_failed(connection, ETIMEDOUT);
	else
		fail(connection, "the server has not answered for %d s", TIMEOUT_SECONDS);
}

/* Returns a socket that is connected or on its way there, or a negative errno. */
static int start_connecting(const struct sockaddr *peer, socklen_t length)
{
	int fd = socket(peer->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int error;

	if (fd < 0)
		return -errno;
	tcp_tune(fd, KEEPALIVE_SECONDS);
	if (connect(fd, peer, length) == 0 || errno == EINPROGRESS)
		return fd;
	error = errno;
	close(fd);
	return -error;
}

/* Sends the first batch, which goes out once the socket connects, or shows why it did not. */
static void try_address(struct lcd_connection *connection, const struct sockaddr *peer,
			socklen_t length)
{
	int fd = start_connecting(peer, length);

	if (fd < 0) {
		address_failed(connection, -fd);
		return;
	}
	connection->socket = bufferevent_socket_new(connection->loop, fd, BEV_OPT_CLOSE_ON_FREE);
	if (!connection->socket) {
		close(fd);
		address_failed(connection, ENOMEM);
		return;
	}
	bufferevent_setcb(connection->socket, on_readable, on_written, on_socket_event, connection);
	connection->phase = AWAITING_GREETING;
	queue_command(connection, "hello");
	/* LCDd refuses these. The answer to `version` identifies glyphd. */
	queue_command(connection, "encoding utf-8");
	queue_command(connection, "frame_interval 125000");
	queue_command(connection, "version");
}

static void try_next_address(struct lcd_connection *connection)
{
	const struct addrinfo *next = connection->untried;
	int error = connection->connect_error;

	if (next) {
		connection->untried = next->ai_next;
		try_address(connection, next->ai_addr, next->ai_addrlen);
	} else {
		fail(connection, "cannot connect (%s); %s", strerror(error),
		     error == EACCES ? "join the group that owns the socket"
				     : "check that glyphd is running there, or give --server");
	}
}

static void free_addresses(struct lcd_connection *connection)
{
	if (connection->resolved)
		freeaddrinfo(connection->resolved);
	connection->untried = connection->resolved = NULL;
	connection->connect_error = 0;
}

void lcd_connection_open(struct lcd_connection *connection)
{
	static const struct addrinfo hints = { .ai_socktype = SOCK_STREAM,
					       .ai_flags = AI_NUMERICSERV };
	const struct lcd_address *address = connection->address;
	/* No name gives the loopback addresses, even where there is no /etc/hosts. */
	const char *host = strcasecmp(address->host, "localhost") == 0 ? NULL : address->host;
	int error;

	free_addresses(connection);
	if (address->is_local_socket) {
		try_address(connection, (const struct sockaddr *)&address->local_socket,
			    sizeof(address->local_socket));
		return;
	}
	error = getaddrinfo(host, address->port, &hints, &connection->resolved);
	if (error) {
		fail(connection, "cannot find the host (%s); check its name", gai_strerror(error));
		return;
	}
	connection->untried = connection->resolved;
	try_next_address(connection);
}

struct event_base *lcd_connection_loop_new(void)
{
	struct event_config *config = event_config_new();
	struct event_base *loop;

	if (!config)
		return NULL;
	event_config_require_features(config, EV_FEATURE_FDS);
	event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER);
	loop = event_base_new_with_config(config);
	event_config_free(config);
	return loop;
}

struct lcd_connection *lcd_connection_new(struct event_base *loop,
					  const struct lcd_address *address,
					  const struct lcd_connection_handlers *handlers,
					  void *context)
{
	struct lcd_connection *connection = malloc(sizeof(*connection));

	if (!connection)
		return NULL;
	*connection = (struct lcd_connection){
		.server.send = send_command,
		.loop = loop,
		.address = address,
		.handlers = handlers,
		.context = context,
		.queue = evbuffer_new(),
		.flush = event_new(loop, -1, 0, on_flush, connection),
		.deadline = evtimer_new(loop, on_deadline, connection),
	};
	if (!connection->queue || !connection->flush || !connection->deadline) {
		lcd_connection_free(connection);
		return NULL;
	}
	return connection;
}

void lcd_connection_free(struct lcd_connection *connection)
{
	if (!connection)
		return;
	free_addresses(connection);
	if (connection->socket)
		bufferevent_free(connection->socket);
	if (connection->queue)
		evbuffer_free(connection->queue);
	if (connection->flush)
		event_free(connection->flush);
	if (connection->deadline)
		event_free(connection->deadline);
	free(connection);
}

struct lcd_server *lcd_connection_server(struct lcd_connection *connection)
{
	return &connection->server;
}

bool lcd_connection_busy(const struct lcd_connection *connection)
{
	return connection->batch_unanswered || connection->out_of_memory ||
	       evbuffer_get_length(connection->queue) > 0;
}
