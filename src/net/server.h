/* server.h - accepts clients, and decides who gets in. */
#pragma once

#include "core/core.h"
#include "net/sockets.h"

struct event_base;
struct server;

/* The sockets and the core must outlive it. Returns NULL if memory is short. */
struct server *server_new(struct event_base *loop, struct core *core,
			  const struct sockets *sockets);

/* Disconnects every client. Accepts NULL. */
void server_free(struct server *server);

/* Raises the process's limit on descriptors to suit MaxConnections. Call after that changes. */
void server_fit_descriptor_limit(struct server *server);
