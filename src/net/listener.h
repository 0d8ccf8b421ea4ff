/* listener.h - accepts connections and applies Allow, for the protocol port and the web port. */
#pragma once

#include <event2/listener.h>

#include "net/sockets.h"

struct listener;

/*
 * Watches the sockets. They, the settings and `name`, which labels a peer in the
 * log, must outlive it. Each connection goes to the callback, or if that is NULL
 * to whoever takes over the acceptors. Returns NULL if memory is short.
 */
struct listener *listener_new(struct event_base *loop, const struct sockets *sockets,
			      const struct server_settings *settings, const char *name,
			      evconnlistener_cb on_accept, void *context);

/* Leaves the sockets open. Accepts NULL. */
void listener_free(struct listener *listener);

/*
 * Offers each socket's acceptor to `take`, which returns true if it will free it,
 * though not before listener_free(). Returns false if one was not taken.
 */
bool listener_hand_over(struct listener *listener,
			bool (*take)(struct evconnlistener *acceptor, void *context),
			void *context);

/*
 * Stops accepting until the next loop iteration. Call it for each connection,
 * so that a burst of them cannot starve those that are open.
 */
void listener_yield(struct listener *listener);

/* True if the peer is in Allow. A refusal is logged. */
bool listener_allows(struct listener *listener, const struct sockaddr *peer);

/* Logs a refusal for another reason, within the same rate limit. */
void listener_log_refusal(struct listener *listener, const struct sockaddr *peer,
			  const char *reason);
