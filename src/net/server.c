/* server.c - accepts protocol clients, within Allow and MaxConnections. */
#include "net/server.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/log.h"
#include "net/connection.h"

/* Reserved, so that a panel can still be reopened and the config reread. */
#define SPARE_DESCRIPTORS 96

/* A listener stays readable while accept() fails, so it has to be left alone for a while. */
#define ACCEPT_PAUSE (SECOND / 2)

struct net_server {
	struct connection_pool pool;
	struct event *listeners[SOCKETS_MAX];
	size_t listener_count;
	struct event *resume;
	size_t connections_max;
	struct log_limit refusals, failures;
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

static void reject(struct net_server *server, int fd, const struct sockaddr *peer,
		   const char *reply, const char *reason)
{
	char text[ADDRESS_TEXT_SIZE];

	log_limited(&server->refusals, clock_now(), LEVEL_WARNING, "client %s: turned away: %s",
		    address_text(peer, text), reason);
	send(fd, reply, strlen(reply), MSG_NOSIGNAL);
	close(fd);
}

static void admit(struct net_server *server, int fd, const struct sockaddr *peer)
{
	if (!allow_list_admits(server->pool.core->model.settings.allow, peer))
		reject(server, fd, peer, "huh? Not allowed from this address\n",
		       "its address is not in Allow");
	else if (server->pool.count >= server->connections_max)
		reject(server, fd, peer, "huh? Limit reached: MaxConnections\n",
		       "MaxConnections, or the limit on open files, has been reached");
	else
		connection_open(&server->pool, fd, peer);
}

static void on_resume(evutil_socket_t fd, short events, void *context)
{
	struct net_server *server = context;

	for (size_t i = 0; i < server->listener_count; i++)
		event_add(server->listeners[i], NULL);
}

static void pause_accepting(struct net_server *server, int error)
{
	struct timeval pause = clock_timeval(ACCEPT_PAUSE);

	log_limited(&server->failures, clock_now(), LEVEL_WARNING,
		    "cannot accept a client (%s); it will wait until that passes", strerror(error));
	for (size_t i = 0; i < server->listener_count; i++)
		event_del(server->listeners[i]);
	event_add(server->resume, &pause);
}

/* One client a turn, so that a storm of connections cannot starve those who are in. */
static void on_accept(evutil_socket_t listener, short events, void *server)
{
	struct sockaddr_storage storage = { 0 };
	struct sockaddr *peer = (struct sockaddr *)&storage;
	int fd = accept4(listener, peer, &(socklen_t){ sizeof(storage) },
			 SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd >= 0)
		admit(server, fd, peer);
	else if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
		pause_accepting(server, errno);
}

struct net_server *net_server_new(struct event_base *loop, struct core *core,
				  const struct sockets *sockets)
{
	struct net_server *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->pool = (struct connection_pool){ .loop = loop, .core = core };
	server->resume = evtimer_new(loop, on_resume, server);
	while (server->resume && server->listener_count < sockets->count) {
		struct event *listener = event_new(loop, sockets->fds[server->listener_count],
						   EV_READ | EV_PERSIST, on_accept, server);

		if (!listener)
			break;
		server->listeners[server->listener_count++] = listener;
		event_add(listener, NULL);
	}
	if (!server->resume || server->listener_count < sockets->count) {
		net_server_free(server);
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
	for (size_t i = 0; i < server->listener_count; i++)
		event_free(server->listeners[i]);
	if (server->resume)
		event_free(server->resume);
	free(server);
}
