/*
 * http_listener.c - libevent's HTTP server, with the allow-list and the limits that it lacks.
 *
 * libevent 2.1 cannot adopt an accepted socket, and reports a connection only
 * with its first complete request. So Allow is enforced on each request. To drop
 * refused and idle peers before that, we supply each connection's bufferevent,
 * read the socket from it once libevent has set one, and use shutdown(2), which
 * libevent sees as the peer closing.
 */
#include "web/http_listener.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/stat.h>

#include "net/listener.h"

#define CONNECTIONS_MAX 32
#define HEADERS_MAX	8192
#define UNREAD_MAX	(HTTP_BODY_MAX + 2 * HEADERS_MAX)
#define IDLE_SECONDS	10

/* A connection that has been accepted in this loop iteration. */
struct http_arrival {
	struct bufferevent *stream; /* we hold a reference */
	STAILQ_ENTRY(http_arrival) link;
};

/* libevent closes sockets without notice. The inode tells whether `fd` is still the same one. */
struct http_socket {
	int fd;
	ino_t inode;
};

struct http_listener {
	struct evhttp *http;
	struct listener *listener;
	http_handler *handler;
	void *context;

	STAILQ_HEAD(, http_arrival) arrivals;
	struct event *admission;
	struct http_socket sockets[CONNECTIONS_MAX]; /* the least recently used first */
	size_t count;
};

static ino_t inode_of(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 && S_ISSOCK(status.st_mode) ? status.st_ino : 0;
}

static int fd_of(struct evhttp_request *request)
{
	return bufferevent_getfd(
		evhttp_connection_get_bufferevent(evhttp_request_get_connection(request)));
}

static void remove_socket(struct http_listener *server, size_t index)
{
	memmove(&server->sockets[index], &server->sockets[index + 1],
		(--server->count - index) * sizeof(*server->sockets));
}

static void forget(struct http_listener *server, int fd)
{
	for (size_t i = server->count; i-- > 0;)
		if (server->sockets[i].fd == fd)
			remove_socket(server, i);
}

/* Closing the stalest, not the newest, keeps idle connections from locking others out. */
static void make_room(struct http_listener *server)
{
	for (size_t i = server->count; i-- > 0;)
		if (inode_of(server->sockets[i].fd) != server->sockets[i].inode)
			remove_socket(server, i);
	if (server->count == CONNECTIONS_MAX) {
		shutdown(server->sockets[0].fd, SHUT_RDWR);
		remove_socket(server, 0);
	}
}

/* Counts the socket as just used if its peer is in Allow, and otherwise shuts it down. */
static bool admit(struct http_listener *server, int fd)
{
	struct sockaddr_storage storage;
	struct sockaddr *peer = (struct sockaddr *)&storage;

	forget(server, fd);
	if (getpeername(fd, peer, &(socklen_t){ sizeof(storage) }) < 0 ||
	    !listener_allows(server->listener, peer)) {
		shutdown(fd, SHUT_RDWR);
		return false;
	}
	if (server->count == CONNECTIONS_MAX)
		make_room(server);
	server->sockets[server->count++] = (struct http_socket){ fd, inode_of(fd) };
	return true;
}

void http_listener_release(struct http_listener *server, struct evhttp_request *request)
{
	forget(server, fd_of(request));
}

static void admit_arrivals(evutil_socket_t unused, short events, void *context)
{
	struct http_listener *server = context;
	struct http_arrival *arrival;

	while ((arrival = STAILQ_FIRST(&server->arrivals))) {
		admit(server, bufferevent_getfd(arrival->stream));
		bufferevent_decref(arrival->stream);
		STAILQ_REMOVE_HEAD(&server->arrivals, link);
		free(arrival);
	}
}

/* libevent keeps reading while it replies, without a limit. */
static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *stream)
{
	if (change->n_added && evbuffer_get_length(input) > UNREAD_MAX)
		bufferevent_trigger_event(stream, BEV_EVENT_READING | BEV_EVENT_EOF,
					  BEV_TRIG_DEFER_CALLBACKS);
}

static struct bufferevent *on_accept(struct event_base *loop, void *context)
{
	struct http_listener *server = context;
	struct bufferevent *stream = bufferevent_socket_new(loop, -1, BEV_OPT_CLOSE_ON_FREE);
	struct http_arrival *arrival = stream ? malloc(sizeof(*arrival)) : NULL;

	listener_yield(server->listener);
	if (!arrival)
		return stream;
	evbuffer_add_cb(bufferevent_get_input(stream), on_input, stream);
	bufferevent_incref(stream);
	arrival->stream = stream;
	STAILQ_INSERT_TAIL(&server->arrivals, arrival, link);
	event_active(server->admission, 0, 0);
	return stream;
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct http_listener *server = context;

	if (admit(server, fd_of(request)))
		server->handler(request, server->context);
	else
		evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL); /* only frees the request */
}

static bool take_acceptor(struct evconnlistener *acceptor, void *http)
{
	return evhttp_bind_listener(http, acceptor);
}

struct http_listener *http_listener_new(struct event_base *loop, const struct sockets *sockets,
					const struct server_settings *settings,
					http_handler *handler, void *context)
{
	struct http_listener *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->handler = handler;
	server->context = context;
	STAILQ_INIT(&server->arrivals);
	server->http = evhttp_new(loop);
	server->admission = event_new(loop, -1, 0, admit_arrivals, server);
	server->listener = listener_new(loop, sockets, settings, "web client", NULL, NULL);
	if (!server->http || !server->admission || !server->listener ||
	    !listener_hand_over(server->listener, take_acceptor, server->http)) {
		http_listener_free(server);
		return NULL;
	}
	/* Every method reaches the handler, which has better errors. */
	evhttp_set_allowed_methods(server->http, UINT16_MAX);
	evhttp_set_max_headers_size(server->http, HEADERS_MAX);
	evhttp_set_max_body_size(server->http, HTTP_BODY_MAX);
	evhttp_set_timeout(server->http, IDLE_SECONDS);
	evhttp_set_bevcb(server->http, on_accept, server);
	evhttp_set_gencb(server->http, on_request, server);
	return server;
}

void http_listener_free(struct http_listener *server)
{
	if (!server)
		return;
	admit_arrivals(-1, 0, server);
	listener_free(server->listener);
	if (server->admission)
		event_free(server->admission);
	if (server->http)
		evhttp_free(server->http);
	free(server);
}
