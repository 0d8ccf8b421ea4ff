/*
 * http_listener.c - libevent's HTTP server, with the allow-list and the limits that it lacks.
 *
 * libevent 2.1 cannot adopt an accepted socket, and reports a connection only
 * with its first complete request. So Allow is enforced on each request. To drop
 * refused, idle and greedy peers before that, we supply each connection's bufferevent,
 * read the socket from it once libevent has set one, and end the connection under it.
 */
#include "web/http_listener.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/queue.h>
#include <sys/stat.h>

#include "net/listener.h"

#define CONNECTIONS_MAX 32
#define HEADERS_MAX	8192
#define HEAD_SIZE	1024
#define IDLE_SECONDS	10

/* A larger body gets libevent's own error page. Without a token, no route reads one. */
#define BODY_MAX	       (512 * 1024)
#define BODY_MAX_WITHOUT_TOKEN (64 * 1024)

/* The most that the requests and replies of all connections may take together. */
#define MEMORY_MAX (10 * 1024 * 1024)

/*
 * An upper bound on what libevent allocates. It rounds buffers up to a power of two,
 * and may keep a block of its smallest size for each read, header line or chunk.
 */
#define COST_OF_BYTE  2
#define COST_OF_PIECE 1024

/* A connection that has been accepted in this loop iteration. */
struct http_arrival {
	struct bufferevent *stream; /* we hold a reference */
	STAILQ_ENTRY(http_arrival) link;
};

/* libevent closes sockets without notice. The inode tells whether `fd` is still the same one. */
struct http_socket {
	int fd;
	ino_t inode;
	const struct evbuffer *input, *output; /* only to compare: they may have been freed */
	size_t request_cost, reply_cost;
	bool is_stream;
};

struct http_listener {
	struct evhttp *http;
	struct listener *listener;
	const struct server_settings *settings;
	const struct http_listener_handlers *handlers;
	void *context;

	STAILQ_HEAD(, http_arrival) arrivals;
	struct event *admission;
	struct http_socket sockets[CONNECTIONS_MAX + HTTP_STREAMS_MAX]; /* the stalest first */
	size_t count;

	/* Of the latest read. NULL once a request has reached its handler. */
	const struct evbuffer *last_input;
	char last_head[HEAD_SIZE];
};

static ino_t inode_of(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 && S_ISSOCK(status.st_mode) ? status.st_ino : 0;
}

static struct bufferevent *stream_of(struct evhttp_request *request)
{
	return evhttp_connection_get_bufferevent(evhttp_request_get_connection(request));
}

/* Newest first, since a closed connection's buffer may have had the same address. */
static struct http_socket *find_socket(struct http_listener *server, const struct evbuffer *buffer)
{
	for (size_t i = server->count; i-- > 0;)
		if (server->sockets[i].input == buffer || server->sockets[i].output == buffer)
			return &server->sockets[i];
	return NULL;
}

static void remove_socket(struct http_listener *server, size_t index)
{
	memmove(&server->sockets[index], &server->sockets[index + 1],
		(--server->count - index) * sizeof(*server->sockets));
}

static void forget_closed(struct http_listener *server)
{
	for (size_t i = server->count; i-- > 0;)
		if (inode_of(server->sockets[i].fd) != server->sockets[i].inode)
			remove_socket(server, i);
}

/* libevent then closes it, but only after reading all that has arrived. A reset discards that. */
static void disconnect(int fd)
{
	int unread = 0;

	shutdown(fd, SHUT_RDWR);
	if (ioctl(fd, FIONREAD, &unread) == 0 && unread > 0)
		(void)connect(fd, &(struct sockaddr){ AF_UNSPEC }, sizeof(struct sockaddr));
}

static size_t cost_of(const struct http_socket *socket)
{
	return socket->request_cost + socket->reply_cost;
}

/* Each of these returns the socket that must go for a limit to hold, or NULL. */

/* The stalest, not the newest, so that idle connections cannot lock others out. */
static struct http_socket *one_too_many(struct http_listener *server)
{
	struct http_socket *stalest = NULL;
	size_t count = 0;

	for (size_t i = server->count; i-- > 0;) {
		if (!server->sockets[i].is_stream) {
			stalest = &server->sockets[i];
			count++;
		}
	}
	return count >= CONNECTIONS_MAX || server->count == ARRAY_SIZE(server->sockets) ? stalest
											: NULL;
}

static struct http_socket *one_too_costly(struct http_listener *server)
{
	struct http_socket *costliest = server->sockets;
	size_t total = 0;

	for (size_t i = 0; i < server->count; i++) {
		total += cost_of(&server->sockets[i]);
		if (cost_of(&server->sockets[i]) > cost_of(costliest))
			costliest = &server->sockets[i];
	}
	return total > MEMORY_MAX ? costliest : NULL;
}

static void enforce(struct http_listener *server,
		    struct http_socket *(*excess)(struct http_listener *server))
{
	struct http_socket *socket;

	if (excess(server))
		forget_closed(server);
	while ((socket = excess(server))) {
		disconnect(socket->fd);
		remove_socket(server, (size_t)(socket - server->sockets));
	}
}

/* Counts the connection as just used if its peer is in Allow, and otherwise ends it. */
static bool admit(struct http_listener *server, struct bufferevent *stream)
{
	int fd = bufferevent_getfd(stream);
	struct http_socket socket = { fd, inode_of(fd), bufferevent_get_input(stream),
				      bufferevent_get_output(stream) };
	struct sockaddr_storage storage;
	struct sockaddr *peer = (struct sockaddr *)&storage;

	for (size_t i = server->count; i-- > 0;) {
		if (server->sockets[i].fd != fd)
			continue;
		if (server->sockets[i].inode == socket.inode)
			socket = server->sockets[i];
		remove_socket(server, i);
	}
	if (getpeername(fd, peer, &(socklen_t){ sizeof(storage) }) < 0 ||
	    !listener_allows(server->listener, peer)) {
		disconnect(fd);
		return false;
	}
	enforce(server, one_too_many);
	server->sockets[server->count++] = socket;
	return true;
}

void http_listener_keep_open(struct http_listener *server, struct evhttp_request *request)
{
	struct http_socket *socket = find_socket(server, bufferevent_get_input(stream_of(request)));

	if (socket)
		socket->is_stream = true;
	/* Nothing else makes room among the streams. */
	forget_closed(server);
}

static void admit_arrivals(evutil_socket_t unused, short events, void *context)
{
	struct http_listener *server = context;
	struct http_arrival *arrival;

	while ((arrival = STAILQ_FIRST(&server->arrivals))) {
		admit(server, arrival->stream);
		bufferevent_decref(arrival->stream);
		STAILQ_REMOVE_HEAD(&server->arrivals, link);
		free(arrival);
	}
}

static void note_read(struct http_listener *server, struct evbuffer *input)
{
	ev_ssize_t length = evbuffer_copyout(input, server->last_head, HEAD_SIZE - 1);

	server->last_head[MAX(length, 0)] = '\0';
	server->last_input = input;
}

/* libevent refuses a large body straight after a read, and only its reply tells of that. */
static void report_if_too_large(struct http_listener *server, int fd, struct evbuffer *output)
{
	struct sockaddr_storage storage;
	struct sockaddr *peer = (struct sockaddr *)&storage;

	if (evbuffer_search(output, " 413 ", 5, NULL).pos != sizeof("HTTP/1.1") - 1 ||
	    getpeername(fd, peer, &(socklen_t){ sizeof(storage) }) < 0)
		return;
	listener_log_refusal(server->listener, peer,
			     "its request is too large; if it is Alertmanager, set max_alerts");
	server->handlers->too_large(server->last_head, peer, server->context);
}

static void on_buffer_changed(struct evbuffer *buffer, const struct evbuffer_cb_info *change,
			      void *context)
{
	struct http_listener *server = context;
	struct http_socket *socket = find_socket(server, buffer);

	if (!socket)
		return;
	if (buffer == socket->input && change->n_added)
		note_read(server, buffer);
	else if (server->last_input == socket->input && buffer == socket->output &&
		 !change->orig_size)
		report_if_too_large(server, socket->fd, buffer);
	if (buffer == socket->input)
		socket->request_cost += COST_OF_BYTE * change->n_added + COST_OF_PIECE;
	else
		socket->reply_cost = COST_OF_BYTE * evbuffer_get_length(buffer);
	enforce(server, one_too_costly);
}

/* The request is about to be freed. What its peer has sent after it remains. */
static void on_reply_sent(struct evhttp_request *request, void *server)
{
	struct evbuffer *input = bufferevent_get_input(stream_of(request));
	struct http_socket *socket = find_socket(server, input);

	if (socket)
		socket->request_cost = COST_OF_BYTE * evbuffer_get_length(input);
}

/* libevent keeps reading while it replies, and searches an endless line again after each read. */
static void limit_unread(struct evbuffer *input, const struct evbuffer_cb_info *change,
			 void *stream)
{
	if (change->n_added && evbuffer_get_length(input) > BODY_MAX + 2 * HEADERS_MAX)
		bufferevent_trigger_event(stream, BEV_EVENT_READING | BEV_EVENT_EOF,
					  BEV_TRIG_DEFER_CALLBACKS);
}

static struct bufferevent *on_accept(struct event_base *loop, void *context)
{
	struct http_listener *server = context;
	struct bufferevent *stream = bufferevent_socket_new(loop, -1, BEV_OPT_CLOSE_ON_FREE);
	struct http_arrival *arrival = stream ? malloc(sizeof(*arrival)) : NULL;

	listener_yield(server->listener);
	/* Here, since a reload may have set or removed the token. */
	evhttp_set_max_body_size(server->http,
				 server->settings->web.token ? BODY_MAX : BODY_MAX_WITHOUT_TOKEN);
	if (!arrival)
		return stream;
	evbuffer_add_cb(bufferevent_get_input(stream), limit_unread, stream);
	evbuffer_add_cb(bufferevent_get_input(stream), on_buffer_changed, server);
	evbuffer_add_cb(bufferevent_get_output(stream), on_buffer_changed, server);
	bufferevent_incref(stream);
	arrival->stream = stream;
	STAILQ_INSERT_TAIL(&server->arrivals, arrival, link);
	event_active(server->admission, 0, 0);
	return stream;
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct http_listener *server = context;

	server->last_input = NULL;
	evhttp_request_set_on_complete_cb(request, on_reply_sent, server);
	if (admit(server, stream_of(request)))
		server->handlers->request(request, server->context);
	else
		evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL); /* only frees the request */
}

static bool take_acceptor(struct evconnlistener *acceptor, void *http)
{
	return evhttp_bind_listener(http, acceptor);
}

struct http_listener *http_listener_new(struct event_base *loop, const struct sockets *sockets,
					const struct server_settings *settings,
					const struct http_listener_handlers *handlers,
					void *context)
{
	struct http_listener *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->settings = settings;
	server->handlers = handlers;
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
