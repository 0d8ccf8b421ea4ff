/*
 * mpd_client.c - one connection to a Music Player Daemon, through libmpdclient.
 *
 * The library blocks while it looks up a name, connects and logs in, so a thread does that
 * and ends. From then on the loop has the connection, which is idle or waits for a reply.
 */
#include "clients/glyphkiosk/io/mpd_client.h"

#if defined(HAVE_MPDCLIENT) && defined(HAVE_JANSSON)

#include <errno.h>
#include <mpd/async.h>
#include <mpd/client.h>
#include <mpd/parser.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/macros.h"
#include "base/os/library.h"
#include "base/os/line_reader.h"
#include "base/os/tcp.h"

#define REPLY_SECONDS 10

/* While it is idle, the kernel notices a machine that has gone, and nothing here wakes up. */
#define KEEPALIVE_SECONDS 20

/* clang-format off */
#define FUNCTIONS(F) \
	F(async_events) F(async_get_error) F(async_get_error_message) F(async_io) \
	F(async_recv_raw) F(async_send_command) F(connection_free) F(connection_get_async) \
	F(connection_get_error) F(connection_get_error_message) F(connection_get_fd) \
	F(connection_new) F(parser_feed) F(parser_free) F(parser_get_at) F(parser_get_message) \
	F(parser_get_name) F(parser_get_server_error) F(parser_get_value) F(parser_new) \
	F(run_password)
/* clang-format on */
#define MEMBER(name) __typeof__(mpd_##name) *(name);
#define ENTRY(name)  LIBRARY_FUNCTION(lib.name, mpd_##name),

static struct {
	FUNCTIONS(MEMBER)
} lib;

/* The thread's own. It answers with one packet. */
struct attempt {
	int fd;
	int port;
	char *host, *password;
};

struct attempt_result {
	struct mpd_connection *connection; /* NULL after a failure */
	char reason[256];
};

enum client_state {
	STATE_CONNECTING,
	STATE_ASKING,	    /* for the status, perhaps after a command */
	STATE_IDLE,	    /* MPD answers when something changes */
	STATE_LEAVING_IDLE, /* it has been told to answer now */
};

struct mpd_client {
	const struct mpd_client_handlers *handlers;
	void *context;
	struct event *event; /* of the thread's socket, and then of the connection */
	enum client_state state;
	struct mpd_connection *connection;
	struct mpd_async *async;
	struct mpd_parser *parser;
	struct line_reader lines;
	struct mpd_client_request *waiting;
	struct mpd_client_request *sent; /* NULL if there is none, or it was withdrawn */
	bool has_sent_command;
	char refusal[256]; /* of that command, or "" */
	char reason[320];  /* why the connection must end, or "" */
};

const char *mpd_client_load_library(void)
{
	static const struct library_function functions[] = { FUNCTIONS(ENTRY){ NULL } };

	return library_load("libmpdclient.so.2", "libmpdclient2", functions);
}

static void free_attempt(struct attempt *attempt)
{
	if (attempt->password)
		explicit_bzero(attempt->password, strlen(attempt->password));
	free(attempt->password);
	free(attempt->host);
	close(attempt->fd);
	free(attempt);
}

static void *run_attempt(void *context)
{
	struct attempt *attempt = context;
	struct attempt_result result = { .reason = "out of memory" };
	struct mpd_connection *connection =
		lib.connection_new(attempt->host, (unsigned)attempt->port, REPLY_SECONDS * 1000);

	if (connection && attempt->password && !lib.connection_get_error(connection))
		lib.run_password(connection, attempt->password);
	if (connection && lib.connection_get_error(connection) == MPD_ERROR_SERVER)
		snprintf(result.reason, sizeof(result.reason), "MPD refuses the Password");
	else if (connection && lib.connection_get_error(connection))
		snprintf(result.reason, sizeof(result.reason),
			 "cannot reach MPD (%s); check that it runs, and the Server",
			 lib.connection_get_error_message(connection));
	else
		result.connection = connection;
	if ((send(attempt->fd, &result, sizeof(result), MSG_NOSIGNAL) < 0 || !result.connection) &&
	    connection)
		lib.connection_free(connection);
	free_attempt(attempt);
	return NULL;
}

/* Takes the descriptor. Returns 0 or an errno. */
static int start_attempt(int fd, const struct mpd_client_address *address)
{
	struct attempt *attempt = malloc(sizeof(*attempt));
	sigset_t all, before;
	pthread_t thread;
	int error = ENOMEM;

	if (!attempt) {
		close(fd);
		return error;
	}
	*attempt =
		(struct attempt){ fd, address->port, address->host ? strdup(address->host) : NULL,
				  address->password ? strdup(address->password) : NULL };
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	if (!address->host == !attempt->host && !address->password == !attempt->password)
		error = pthread_create(&thread, NULL, run_attempt, attempt);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (error)
		free_attempt(attempt);
	else
		pthread_detach(thread);
	return error;
}

static void note_reason(struct mpd_client *client, const char *what, const char *detail)
{
	if (!*client->reason)
		snprintf(client->reason, sizeof(client->reason), "%s%s", what, detail);
}

static void write_command(struct mpd_client *client, const char *command, const char *argument)
{
	lib.async_send_command(client->async, command, argument, NULL);
}

static void ask(struct mpd_client *client)
{
	client->state = STATE_ASKING;
	client->has_sent_command = client->waiting && !*client->refusal;
	write_command(client, "command_list_begin", NULL);
	if (client->has_sent_command) {
		client->sent = client->waiting;
		client->waiting = client->sent->next;
		write_command(client, client->sent->command, client->sent->argument);
	}
	write_command(client, "status", NULL);
	write_command(client, "currentsong", NULL);
	write_command(client, "command_list_end", NULL);
}

static void finish_request(struct mpd_client *client, const char *failure)
{
	struct mpd_client_request *request = client->sent;

	client->sent = NULL;
	if (request)
		request->done(request, failure);
}

static void take_end_of_status(struct mpd_client *client)
{
	client->handlers->complete(client->context);
	finish_request(client, *client->refusal ? client->refusal : NULL);
	*client->refusal = '\0';
	if (client->waiting) {
		ask(client);
		return;
	}
	client->state = STATE_IDLE;
	lib.async_send_command(client->async, "idle", "player", "mixer", "options", "playlist",
			       NULL);
}

static void take_refusal(struct mpd_client *client)
{
	const char *message = lib.parser_get_message(client->parser);

	if (lib.parser_get_server_error(client->parser) == MPD_SERVER_ERROR_PERMISSION)
		message = "it needs a Password with the permission for this";
	if (client->state != STATE_ASKING || !client->has_sent_command ||
	    lib.parser_get_at(client->parser) > 0) {
		note_reason(client, "MPD refuses to give its status: ", message ? message : "");
		return;
	}
	snprintf(client->refusal, sizeof(client->refusal), "MPD refuses: %s",
		 message ? message : "");
	ask(client);
}

static void take_line(void *context, const char *text)
{
	struct mpd_client *client = context;
	char line[LINE_BYTES_MAX];

	if (*client->reason)
		return;
	snprintf(line, sizeof(line), "%s", text);
	switch (lib.parser_feed(client->parser, line)) {
	case MPD_PARSER_PAIR:
		if (client->state == STATE_ASKING)
			client->handlers->pair(client->context, lib.parser_get_name(client->parser),
					       lib.parser_get_value(client->parser));
		break;
	case MPD_PARSER_SUCCESS:
		if (client->state == STATE_ASKING)
			take_end_of_status(client);
		else
			ask(client);
		break;
	case MPD_PARSER_ERROR:
		take_refusal(client);
		break;
	case MPD_PARSER_MALFORMED:
		/* The rest of a tag that holds a carriage return. */
		break;
	}
}

/* Not mpd_async_recv_line(), which gives up the connection at a tag of 4 KiB, such as lyrics. */
static void receive(struct mpd_client *client)
{
	char bytes[1024];
	size_t length;

	lib.async_io(client->async, MPD_ASYNC_EVENT_READ);
	while ((length = lib.async_recv_raw(client->async, bytes, sizeof(bytes))) > 0)
		line_reader_feed(&client->lines, bytes, length);
}

/* Our few bytes always fit the socket, since each reply is awaited before more is sent. */
static void flush_and_wait(struct mpd_client *client)
{
	if (lib.async_events(client->async) & MPD_ASYNC_EVENT_WRITE)
		lib.async_io(client->async, MPD_ASYNC_EVENT_WRITE);
	event_del(client->event);
	event_add(client->event,
		  client->state == STATE_IDLE ? NULL : &(struct timeval){ REPLY_SECONDS, 0 });
}

static void lose(struct mpd_client *client)
{
	char reason[sizeof(client->reason)];

	event_del(client->event);
	client->state = STATE_ASKING; /* so that nothing more is written */
	do {
		finish_request(client, client->reason);
		client->sent = client->waiting;
		client->waiting = client->sent ? client->sent->next : NULL;
	} while (client->sent);
	client->handlers->lost(client->context, memcpy(reason, client->reason, sizeof(reason)));
}

static void on_connection(evutil_socket_t fd, short what, void *context)
{
	struct mpd_client *client = context;

	if (what & EV_READ)
		receive(client);
	else
		note_reason(client, "MPD does not answer", "");
	if (lib.async_get_error(client->async))
		note_reason(client, "lost MPD: ", lib.async_get_error_message(client->async));
	if (*client->reason)
		lose(client);
	else
		flush_and_wait(client);
}

static void on_attempt_ended(evutil_socket_t fd, short what, void *context)
{
	struct mpd_client *client = context;
	struct attempt_result result = { .reason = "out of memory" };

	if (recv(fd, &result, sizeof(result), 0) <= 0 || !result.connection) {
		note_reason(client, result.reason, "");
		close(fd);
		lose(client);
		return;
	}
	close(fd);
	client->connection = result.connection;
	client->async = lib.connection_get_async(client->connection);
	fd = lib.connection_get_fd(client->connection);
	tcp_tune(fd, KEEPALIVE_SECONDS);
	event_assign(client->event, event_get_base(client->event), fd, EV_READ, on_connection,
		     client);
	ask(client);
	flush_and_wait(client);
}

struct mpd_client *mpd_client_new(struct event_base *loop, const struct mpd_client_address *address,
				  const struct mpd_client_handlers *handlers, void *context)
{
	struct mpd_client *client = calloc(1, sizeof(*client));
	int ends[2];
	int error;

	if (!client || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0) {
		free(client);
		return NULL;
	}
	client->handlers = handlers;
	client->context = context;
	client->lines = (struct line_reader){ take_line, client, "UTF-8" };
	client->parser = lib.parser_new();
	client->event = event_new(loop, ends[0], EV_READ, on_attempt_ended, client);
	error = start_attempt(ends[1], address);
	if (!error && client->parser && client->event && event_add(client->event, NULL) == 0)
		return client;
	if (!client->event)
		close(ends[0]);
	mpd_client_free(client);
	errno = error ? error : ENOMEM;
	return NULL;
}

void mpd_client_refresh(struct mpd_client *client)
{
	if (client->state != STATE_IDLE)
		return;
	client->state = STATE_LEAVING_IDLE;
	write_command(client, "noidle", NULL);
	flush_and_wait(client);
}

void mpd_client_send(struct mpd_client *client, struct mpd_client_request *request)
{
	struct mpd_client_request **end = &client->waiting;

	while (*end)
		end = &(*end)->next;
	*end = request;
	request->next = NULL;
	mpd_client_refresh(client);
}

void mpd_client_withdraw(struct mpd_client *client, struct mpd_client_request *request)
{
	struct mpd_client_request **at = &client->waiting;

	while (*at && *at != request)
		at = &(*at)->next;
	if (*at)
		*at = request->next;
	if (client->sent == request)
		client->sent = NULL;
}

/* After the shutdown, the thread's packet has either arrived or cannot be sent. */
static void abandon_attempt(struct mpd_client *client, int fd)
{
	struct attempt_result result;

	shutdown(fd, SHUT_RD);
	if (recv(fd, &result, sizeof(result), MSG_DONTWAIT) > 0)
		client->connection = result.connection;
	close(fd);
}

void mpd_client_free(struct mpd_client *client)
{
	if (!client)
		return;
	if (client->event) {
		int fd = event_get_fd(client->event);

		event_free(client->event);
		if (client->state == STATE_CONNECTING)
			abandon_attempt(client, fd);
	}
	if (client->connection)
		lib.connection_free(client->connection);
	if (client->parser)
		lib.parser_free(client->parser);
	free(client);
}

#else

#include <stdlib.h>

const char *mpd_client_load_library(void)
{
	return "this glyphkiosk was built without it, or without Jansson";
}

struct mpd_client *mpd_client_new(struct event_base *loop, const struct mpd_client_address *address,
				  const struct mpd_client_handlers *handlers, void *context)
{
	abort();
}

void mpd_client_send(struct mpd_client *client, struct mpd_client_request *request)
{
}

void mpd_client_withdraw(struct mpd_client *client, struct mpd_client_request *request)
{
}

void mpd_client_refresh(struct mpd_client *client)
{
}

void mpd_client_free(struct mpd_client *client)
{
}

#endif
