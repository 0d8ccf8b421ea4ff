/* http_listener.h - libevent's HTTP server, with the allow-list and the limits that it lacks. */
#pragma once

#include "net/sockets.h"

struct event_base;
struct evhttp_connection;
struct evhttp_request;
struct http_listener;

/*
 * Serves the sockets. They and the settings, whose allow-list is read at each
 * connection, must outlive it. Returns NULL if memory is short.
 */
struct http_listener *
http_listener_new(struct event_base *loop, const struct sockets *sockets,
		  const struct server_settings *settings,
		  void (*on_request)(struct evhttp_request *request, void *context), void *context);

/* Closes every connection, those released too. Accepts NULL. */
void http_listener_free(struct http_listener *server);

/* Stops counting a connection that is to last. Its close callback is then the caller's to set. */
void http_listener_release(struct http_listener *server, struct evhttp_connection *connection);
