/* server.h - accepts protocol clients, within Allow and MaxConnections. */
#pragma once

#include "core/core.h"
#include "net/sockets.h"

struct event_base;
struct net_server;

/* The sockets and the core must outlive it. Returns NULL if memory is short. */
struct net_server *net_server_new(struct event_base *loop, struct core *core,
				  const struct sockets *sockets);

/* Disconnects every client. Accepts NULL. */
void net_server_free(struct net_server *server);

/* Raises the process's limit on descriptors to suit MaxConnections. Call after that changes. */
void net_server_fit_descriptor_limit(struct net_server *server);
