/*
 * connection.h - one client's socket.
 *
 * Nothing here waits. A client that is slow to read is not read from until it
 * has caught up, so it loses nothing. One that has read nothing for
 * ReplyTimeout is served again, and replies that do not fit are dropped whole.
 */
#pragma once

#include <sys/socket.h>

#include "core/core.h"

struct event_base;

/* What all connections share. */
struct connection_pool {
	struct event_base *loop;
	struct core *core;
	LIST_HEAD(, net_connection) all;
	size_t count;
};

/* Takes over a non-blocking socket, and closes it if it cannot be served. */
void connection_open(struct connection_pool *pool, int fd, const struct sockaddr *peer);

void connection_close_all(struct connection_pool *pool);
