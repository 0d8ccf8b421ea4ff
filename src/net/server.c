/* server.c - accepts protocol clients, within Allow and MaxConnections. */
#include "net/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/os/log.h"
#include "net/connection.h"
#include "net/listener.h"

/* Reserved, so that a panel can still be reopened and the config reread. */
#define SPARE_DESCRIPTORS 96

struct net_server {
	struct connection_pool pool;
	struct listener *listener;
	size_t connections_max;
};

void net_server_fit_descriptor_limit(struct net_server *server)
{
	size_t wanted = (size_t)server->pool.core->model.settings.limits.connections;
	rlim_t needed = wanted + SPARE_DESCRIPTORS;
	struct rlimit limit;

	server->connections_max = wanted;
	if (getrlimit(RLIMIT_NOFILE, &limit) < 0 || limit.rlim_cur >= needed)
		return;
	limit.rlim_cur = MIN(needed, limit.rlim_max);
	if (setrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < needed) {
		server->connections_max =
			limit.rlim_cur - MIN(limit.rlim_cur / 2, SPARE_DESCRIPTORS);
		log_notice("the limit on open files leaves room for only %zu connections; "
			   "raise it (ulimit -n) for more",
			   server->connections_max);
	}
}

static void reject(int fd, const char *reply)
{
	send(fd, reply, strlen(reply), MSG_NOSIGNAL);
	close(fd);
}

static void on_accept(struct evconnlistener *acceptor, evutil_socket_t fd, struct sockaddr *peer,
		      int peer_length, void *context)
{
	struct net_server *server = context;

	listener_yield(server->listener);
	if (!listener_allows(server->listener, peer)) {
		reject(fd, "huh? Not allowed from this address\n");
	} else if (server->pool.count >= server->connections_max) {
		listener_log_refusal(
			server->listener, peer,
			"MaxConnections, or the limit on open files, has been reached");
		reject(fd, "huh? Limit reached: MaxConnections\n");
	} else {
		connection_open(&server->pool, fd, peer);
	}
}

struct net_server *net_server_new(struct event_base *loop, struct core *core,
				  const struct sockets *sockets)
{
	struct net_server *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->pool = (struct connection_pool){ .loop = loop, .core = core };
	server->listener =
		listener_new(loop, sockets, &core->model.settings, "client", on_accept, server);
	if (!server->listener) {
		free(server);
		return NULL;
	}
	net_server_fit_descriptor_limit(server);
	return server;
}

void net_server_free(struct net_server *server)
{
	if (!server)
		return;
	connection_close_all(&server->pool);
	listener_free(server->listener);
	free(server);
}
