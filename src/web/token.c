/* token.c - checks the token of requests that write, and slows guessing. */
#include "web/token.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/hash.h"
#include "config/addresses.h"
#include "web/mime.h"

/* An address may fail so often in a row, and from then on once in each period. */
#define FREE_FAILURES  5
#define FAILURE_PERIOD SECOND

/* The time depends only on the length of `given`, which its sender knows. */
static bool equal_in_constant_time(const char *given, const char *token)
{
	size_t given_length = strlen(given), token_length = strlen(token);
	volatile unsigned char difference = given_length != token_length;

	for (size_t i = 0; i < given_length; i++)
		difference |= (unsigned char)(given[i] ^ token[i % token_length]);
	return difference == 0;
}

static size_t bucket_of(const struct sockaddr *peer)
{
	struct in6_addr ip = address_ip(peer);

	return hash_bytes(HASH_START, &ip, sizeof(ip)) % TOKEN_BUCKETS;
}

/* What follows the scheme, or NULL if the header has another. */
static const char *after_scheme(const char *authorization, const char *scheme)
{
	size_t length = strlen(scheme);

	if (!authorization || strncasecmp(authorization, scheme, length) != 0 ||
	    authorization[length] != ' ')
		return NULL;
	return authorization + length + strspn(authorization + length, " ");
}

bool token_is_basic(const char *authorization)
{
	return after_scheme(authorization, "Basic");
}

/* Any user name will do. */
static bool is_password(const char *encoded, const char *token)
{
	char *pair = strdup(encoded);
	ssize_t length = pair ? mime_decode_base64(pair, pair, strlen(pair)) : -1;
	bool is_right = false;

	if (length > 0 && !memchr(pair, '\0', (size_t)length)) {
		pair[length] = '\0';
		is_right =
			strchr(pair, ':') && equal_in_constant_time(strchr(pair, ':') + 1, token);
	}
	free(pair);
	return is_right;
}

enum token_verdict token_check(struct token_guard *guard, const char *token,
			       const char *authorization, const struct sockaddr *peer, nsec_t now)
{
	nsec_t *clear_at = &guard->clear_at[bucket_of(peer)];
	const char *bearer = after_scheme(authorization, "Bearer");
	const char *basic = after_scheme(authorization, "Basic");
	char text[ADDRESS_TEXT_SIZE];

	/* Not a failure: another site's page can send this much, and must not lock anybody out. */
	if (!bearer && !basic)
		return TOKEN_MISSING;
	/* The right token waits too, or a quick refusal would still answer each guess. */
	if (*clear_at - now > (FREE_FAILURES - 1) * FAILURE_PERIOD)
		return TOKEN_THROTTLED;

	if (bearer ? equal_in_constant_time(bearer, token) : is_password(basic, token))
		return TOKEN_RIGHT;
	*clear_at = MAX(*clear_at, now) + FAILURE_PERIOD;
	log_limited(&guard->failures, now, LEVEL_WARNING, "web client %s: wrong token",
		    address_text(peer, text));
	return TOKEN_WRONG;
}
