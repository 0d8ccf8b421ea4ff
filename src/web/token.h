/* token.h - checks the token of requests that write, and slows guessing. */
#pragma once

#include <sys/socket.h>

#include "base/os/log.h"

#define TOKEN_BUCKETS 64

/* Starts zeroed. Addresses share buckets, so having many of them gains a guesser little. */
struct token_guard {
	nsec_t clear_at[TOKEN_BUCKETS]; /* when each bucket's failures will have expired */
	struct log_limit failures;
};

enum token_verdict {
	TOKEN_RIGHT,
	TOKEN_MISSING,
	TOKEN_WRONG,
	TOKEN_THROTTLED, /* not compared, as the peer has failed too often; a second cures that */
};

/*
 * `authorization` is the header's value, or NULL: a bearer token, or Basic with the token as
 * the password. Takes the same time wherever the tokens differ.
 */
enum token_verdict token_check(struct token_guard *guard, const char *token,
			       const char *authorization, const struct sockaddr *peer, nsec_t now);

bool token_is_basic(const char *authorization);
