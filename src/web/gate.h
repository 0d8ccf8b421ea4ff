/* gate.h - libevent's HTTP server, with the allow-list and the limits that it lacks. */
#pragma once

#include "net/sockets.h"

struct event_base;
struct evhttp_connection;
struct evhttp_request;
struct gate;

/*
 * Serves the sockets. They and the settings, whose allow-list is read at each
 * connection, must outlive it. Returns NULL if memory is short.
 */
struct gate *gate_new(struct event_base *loop, const struct sockets *sockets,
		      const struct server_settings *settings,
		      void (*on_request)(struct evhttp_request *request, void *context),
		      void *context);

/* Closes every connection, those released too. Accepts NULL. */
void gate_free(struct gate *gate);

/* Stops counting a connection that is to last. Its close callback is then the caller's to set. */
void gate_release(struct gate *gate, struct evhttp_connection *connection);
