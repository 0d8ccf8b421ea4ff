/* token.c - checks the bearer token of requests that write, and slows guessing. */
#include "web/token.h"

#include <string.h>
#include <strings.h>

#include "base/hash.h"
#include "config/addresses.h"

#define SCHEME "Bearer "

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

enum token_verdict token_check(struct token_guard *guard, const char *token,
			       const char *authorization, const struct sockaddr *peer, nsec_t now)
{
	nsec_t *clear_at = &guard->clear_at[bucket_of(peer)];
	char text[ADDRESS_TEXT_SIZE];

	/* Not a failure: another site's page can send this much, and must not lock anybody out. */
	if (!authorization || strncasecmp(authorization, SCHEME, strlen(SCHEME)) != 0)
		return TOKEN_MISSING;
	/* The right token waits too, or a quick refusal would still answer each guess. */
	if (*clear_at - now > (FREE_FAILURES - 1) * FAILURE_PERIOD)
		return TOKEN_THROTTLED;

	authorization += strlen(SCHEME);
	if (equal_in_constant_time(authorization + strspn(authorization, " "), token))
		return TOKEN_RIGHT;
	*clear_at = MAX(*clear_at, now) + FAILURE_PERIOD;
	log_limited(&guard->failures, now, LEVEL_WARNING, "web client %s: wrong token",
		    address_text(peer, text));
	return TOKEN_WRONG;
}
