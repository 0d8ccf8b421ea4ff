/* session.h - the protocol for one client: bytes in, lines out. It knows nothing of sockets. */
#pragma once

#include "core/core.h"

struct protocol_session;

/*
 * Adds a client, whose lines go to the output. Returns NULL, having told it
 * why through the output, if there is no memory for it.
 */
struct protocol_session *protocol_session_new(struct core *core, struct client_output *output,
					      const char *peer, bool local, nsec_t now);

/* Removes the client with all that it owns. Accepts NULL. */
void protocol_session_free(struct protocol_session *session, nsec_t now);

/*
 * Takes bytes up to and including the first line end, runs the line if that
 * completes one, and returns how many it took. Lines may arrive in any pieces.
 */
size_t protocol_session_feed(struct protocol_session *session, const char *bytes, size_t length,
			     nsec_t now);

/*
 * To be called after each read, saying whether it was a full one with more behind it.
 * Returns how long to read no more, which is 0 unless the client loops without a sleep.
 */
nsec_t protocol_session_pace(struct protocol_session *session, bool has_backlog, nsec_t now);

/* Whether the client has said hello. */
bool protocol_session_greeted(const struct protocol_session *session);

/* Whether it has said bye, or has sent an HTTP request. It must be fed no more. */
bool protocol_session_is_over(const struct protocol_session *session);
