/* http_listener.h - libevent's HTTP server, with the allow-list and the limits that it lacks. */
#pragma once

#include "net/sockets.h"

#define HTTP_STREAMS_MAX 16

struct event_base;
struct evhttp_request;
struct http_listener;

struct http_listener_handlers {
	void (*request)(struct evhttp_request *request, void *context);
	/*
	 * libevent has refused a body as too large. `head` is the start of what it read last,
	 * which is the request's line and headers if they came in one piece.
	 */
	void (*too_large)(const char *head, const struct sockaddr *peer, void *context);
};

/*
 * Serves the sockets. They, the settings and the handlers must outlive it. The handlers get
 * only requests from peers in Allow. Returns NULL if memory is short.
 */
struct http_listener *http_listener_new(struct event_base *loop, const struct sockets *sockets,
					const struct server_settings *settings,
					const struct http_listener_handlers *handlers,
					void *context);

/* Closes every connection. Accepts NULL. */
void http_listener_free(struct http_listener *server);

/* Makes the request's connection one of the streams, whose reply does not end. */
void http_listener_keep_open(struct http_listener *server, struct evhttp_request *request);
