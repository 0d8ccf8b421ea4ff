/* session.h - the protocol for one client: bytes in, lines out. It knows nothing of sockets. */
#pragma once

#include "core/core.h"

struct session;

/*
 * Adds a client, whose lines go to the outlet. Returns NULL, having told it
 * why through the outlet, if there is no memory for it.
 */
struct session *session_new(struct core *core, struct outlet *outlet, const char *peer, bool local,
			    nsec_t now);

/* Removes the client with all that it owns. Accepts NULL. */
void session_free(struct session *session, nsec_t now);

/*
 * Takes bytes up to and including the first line end, runs the line if that
 * completes one, and returns how many it took. Lines may arrive in any pieces.
 */
size_t session_feed(struct session *session, const char *bytes, size_t length, nsec_t now);

/* Whether the client has said hello. */
bool session_greeted(const struct session *session);

/* Whether it has said bye, or turned out to be no client at all. It must be fed no more. */
bool session_is_over(const struct session *session);
