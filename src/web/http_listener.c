/*
 * http_listener.c - libevent's HTTP server, with the allow-list and the limits that it lacks.
 *
 * libevent 2.1 says nothing of a connection until its first request is whole,
 * except to ask for a bufferevent. So each arrival is noted then, and looked at
 * later in the same turn of the loop, before anything has been read from it.
 */
#include "web/http_listener.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

#define CONNECTIONS_MAX 32
#define HEADERS_MAX	8192
#define BODY_MAX	1024
#define UNREAD_MAX	(2 * HEADERS_MAX)
#define IDLE_SECONDS	10
#define ACCEPT_PAUSE	(SECOND / 2)

struct http_listener {
	const struct server_settings *settings;
	struct evhttp *http;
	struct evconnlistener *listeners[SOCKETS_MAX]; /* owned by `http` */
	size_t listener_count;

	struct bufferevent *arrival; /* the listeners are off while there is one */
	struct event *inspection;
	struct evhttp_connection *connections[CONNECTIONS_MAX]; /* the oldest first */
	size_t count;
	struct log_limit refusals;
};

static void on_closed(struct evhttp_connection *connection, void *context)
{
	struct http_listener *server = context;
	size_t kept = 0;

	for (size_t i = 0; i < server->count; i++)
		if (server->connections[i] != connection)
			server->connections[kept++] = server->connections[i];
	server->count = kept;
}

void http_listener_release(struct http_listener *server, struct evhttp_connection *connection)
{
	evhttp_connection_set_closecb(connection, NULL, NULL);
	on_closed(connection, server);
}

/* The oldest makes way, so that idle connections can neither pile up nor lock others out. */
static void admit(struct http_listener *server, struct evhttp_connection *connection)
{
	if (server->count == CONNECTIONS_MAX) {
		struct evhttp_connection *oldest = server->connections[0];

		http_listener_release(server, oldest);
		evhttp_connection_free(oldest);
	}
	server->connections[server->count++] = connection;
	evhttp_connection_set_closecb(connection, on_closed, server);
}

static bool is_allowed(struct http_listener *server, int fd)
{
	struct sockaddr_storage storage;
	struct sockaddr *peer = (struct sockaddr *)&storage;
	char text[ADDRESS_TEXT_SIZE];

	if (getpeername(fd, peer, &(socklen_t){ sizeof(storage) }) < 0)
		return false;
	if (allow_list_admits(server->settings->allow, peer))
		return true;
	log_limited(&server->refusals, clock_now(), LEVEL_WARNING,
		    "web: %s turned away: its address is not in Allow", address_text(peer, text));
	return false;
}

static void on_inspection(evutil_socket_t unused, short events, void *context)
{
	struct http_listener *server = context;
	int fd = bufferevent_getfd(server->arrival);
	void *connection;

	/* The argument of its callbacks is its connection, or NULL if that could not be made. */
	bufferevent_getcb(server->arrival, NULL, NULL, NULL, &connection);
	bufferevent_decref(server->arrival);
	server->arrival = NULL;
	if (connection && is_allowed(server, fd))
		admit(server, connection);
	else if (connection)
		evhttp_connection_free(connection);

	for (size_t i = 0; i < server->listener_count; i++)
		evconnlistener_enable(server->listeners[i]);
}

/* libevent goes on reading while it answers, and would keep all that comes. */
static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *stream)
{
	if (change->n_added && evbuffer_get_length(input) > UNREAD_MAX)
		bufferevent_trigger_event(stream, BEV_EVENT_READING | BEV_EVENT_EOF,
					  BEV_TRIG_DEFER_CALLBACKS);
}

static struct bufferevent *on_arrival(struct event_base *loop, void *context)
{
	struct http_listener *server = context;
	struct bufferevent *stream = bufferevent_socket_new(loop, -1, BEV_OPT_CLOSE_ON_FREE);

	if (!stream)
		return NULL;
	evbuffer_add_cb(bufferevent_get_input(stream), on_input, stream);
	bufferevent_incref(stream);
	server->arrival = stream;
	event_active(server->inspection, 0, 0);
	for (size_t i = 0; i < server->listener_count; i++)
		evconnlistener_disable(server->listeners[i]);
	return stream;
}

static void on_pause_over(evutil_socket_t unused, short events, void *listener)
{
	evconnlistener_enable(listener);
}

/* A listener stays readable while accept() fails, so it has to be left alone for a while. */
static void on_accept_failed(struct evconnlistener *listener, void *http)
{
	static struct log_limit failures;
	struct timeval pause = clock_timeval(ACCEPT_PAUSE);

	log_limited(&failures, clock_now(), LEVEL_WARNING,
		    "web: cannot accept a connection (%s); it will wait until that passes",
		    strerror(errno));
	if (event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, on_pause_over,
			    listener, &pause) == 0)
		evconnlistener_disable(listener);
}

static bool add_listener(struct http_listener *server, struct event_base *loop, int fd)
{
	struct evconnlistener *listener =
		evconnlistener_new(loop, NULL, NULL, LEV_OPT_CLOSE_ON_EXEC, 0, fd);

	if (!listener)
		return false;
	if (!evhttp_bind_listener(server->http, listener)) {
		evconnlistener_free(listener);
		return false;
	}
	evconnlistener_set_error_cb(listener, on_accept_failed);
	server->listeners[server->listener_count++] = listener;
	return true;
}

struct http_listener *
http_listener_new(struct event_base *loop, const struct sockets *sockets,
		  const struct server_settings *settings,
		  void (*on_request)(struct evhttp_request *request, void *context), void *context)
{
	struct http_listener *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->settings = settings;
	server->http = evhttp_new(loop);
	server->inspection = event_new(loop, -1, 0, on_inspection, server);
	if (!server->http || !server->inspection)
		goto free_server;

	evhttp_set_max_headers_size(server->http, HEADERS_MAX);
	evhttp_set_max_body_size(server->http, BODY_MAX);
	evhttp_set_timeout(server->http, IDLE_SECONDS);
	evhttp_set_bevcb(server->http, on_arrival, server);
	evhttp_set_gencb(server->http, on_request, context);
	for (size_t i = 0; i < sockets->count; i++)
		if (!add_listener(server, loop, sockets->fds[i]))
			goto free_server;
	return server;

free_server:
	http_listener_free(server);
	return NULL;
}

void http_listener_free(struct http_listener *server)
{
	if (!server)
		return;
	if (server->arrival)
		bufferevent_decref(server->arrival);
	if (server->inspection)
		event_free(server->inspection);
	if (server->http)
		evhttp_free(server->http);
	free(server);
}
