/* listener.c - accepts connections and applies Allow, for the protocol port and the web port. */
#include "net/listener.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"

#define RETRY_TIME (SECOND / 2)

struct listener {
	const struct server_settings *settings;
	const char *name;
	struct evconnlistener *acceptors[SOCKETS_MAX];
	size_t count;
	size_t handed_over; /* the first so many are not ours to free */
	struct event *resume;
	struct log_limit refusals;
};

static void on_retry(evutil_socket_t unused, short events, void *acceptor)
{
	evconnlistener_enable(acceptor);
}

/*
 * A socket stays readable while accept() fails, so pause rather than spin. The
 * context is not ours once the acceptor is handed over.
 */
static void on_accept_error(struct evconnlistener *acceptor, void *context)
{
	static struct log_limit failures;
	struct timeval pause = clock_timeval(RETRY_TIME);

	log_limited(&failures, clock_now(), LEVEL_WARNING,
		    "cannot accept a client (%s); it will wait until that passes", strerror(errno));
	if (event_base_once(evconnlistener_get_base(acceptor), -1, EV_TIMEOUT, on_retry, acceptor,
			    &pause) == 0)
		evconnlistener_disable(acceptor);
}

static void on_resume(evutil_socket_t unused, short events, void *context)
{
	struct listener *listener = context;

	for (size_t i = 0; i < listener->count; i++)
		evconnlistener_enable(listener->acceptors[i]);
}

void listener_yield(struct listener *listener)
{
	for (size_t i = 0; i < listener->count; i++)
		evconnlistener_disable(listener->acceptors[i]);
	event_active(listener->resume, 0, 0);
}

void listener_log_refusal(struct listener *listener, const struct sockaddr *peer,
			  const char *reason)
{
	char text[ADDRESS_TEXT_SIZE];

	log_limited(&listener->refusals, clock_now(), LEVEL_WARNING, "%s %s: turned away: %s",
		    listener->name, address_text(peer, text), reason);
}

bool listener_allows(struct listener *listener, const struct sockaddr *peer)
{
	if (allow_list_admits(listener->settings->allow, peer))
		return true;
	listener_log_refusal(listener, peer, "its address is not in Allow");
	return false;
}

struct listener *listener_new(struct event_base *loop, const struct sockets *sockets,
			      const struct server_settings *settings, const char *name,
			      evconnlistener_cb on_accept, void *context)
{
	struct listener *listener = calloc(1, sizeof(*listener));

	if (!listener)
		return NULL;
	listener->settings = settings;
	listener->name = name;
	listener->resume = event_new(loop, -1, 0, on_resume, listener);
	if (!listener->resume)
		goto free_listener;
	while (listener->count < sockets->count) {
		struct evconnlistener *acceptor =
			evconnlistener_new(loop, on_accept, context, LEV_OPT_CLOSE_ON_EXEC, 0,
					   sockets->fds[listener->count]);

		if (!acceptor)
			goto free_listener;
		evconnlistener_set_error_cb(acceptor, on_accept_error);
		listener->acceptors[listener->count++] = acceptor;
	}
	return listener;

free_listener:
	listener_free(listener);
	return NULL;
}

bool listener_hand_over(struct listener *listener,
			bool (*take)(struct evconnlistener *acceptor, void *context), void *context)
{
	while (listener->handed_over < listener->count &&
	       take(listener->acceptors[listener->handed_over], context))
		listener->handed_over++;
	return listener->handed_over == listener->count;
}

void listener_free(struct listener *listener)
{
	if (!listener)
		return;
	for (size_t i = listener->handed_over; i < listener->count; i++)
		evconnlistener_free(listener->acceptors[i]);
	if (listener->resume)
		event_free(listener->resume);
	free(listener);
}
