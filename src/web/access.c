/* access.c - decides whether a request has the access that its route needs. */
#include "web/access.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "web/http_reply.h"

#define HOST_NAME_SIZE 256

static bool is_address(const char *host)
{
	size_t length = strlen(host);
	char inner[INET6_ADDRSTRLEN];
	struct in6_addr address;

	if (host[0] != '[')
		return inet_pton(AF_INET, host, &address) == 1;
	if (host[length - 1] != ']' || length - 2 >= sizeof(inner))
		return false;
	snprintf(inner, sizeof(inner), "%.*s", (int)length - 2, host + 1);
	return inet_pton(AF_INET6, inner, &address) == 1;
}

static bool is_listed(const char *host, const char *list)
{
	char name[HOST_NAME_SIZE];

	while (list && list_next_item(&list, name, sizeof(name)))
		if (strcasecmp(name, host) == 0)
			return true;
	return false;
}

bool access_host_is_known(struct evhttp_request *request, const struct web_settings *settings)
{
	const char *host = evhttp_request_get_host(request); /* without its port */

	return host && *host &&
	       (strcasecmp(host, "localhost") == 0 || is_address(host) ||
		is_listed(host, settings->hosts));
}

/* This stops cross-site requests. */
static bool origin_is_own(struct evhttp_request *request)
{
	/* The second is for a proxy that adds TLS. */
	static const char *const schemes[] = { "http://", "https://" };
	const struct evkeyvalq *headers = evhttp_request_get_input_headers(request);
	const char *origin = evhttp_find_header(headers, "Origin");
	const char *host = evhttp_find_header(headers, "Host");

	for (size_t i = 0; origin && host && i < ARRAY_SIZE(schemes); i++) {
		size_t length = strlen(schemes[i]);

		if (strncmp(origin, schemes[i], length) == 0 &&
		    strcasecmp(origin + length, host) == 0)
			return true;
	}
	return false;
}

bool access_allows_keys(const struct core *core)
{
	return core->model.settings.web.allow_keys || devices_traits(core->devices)->is_virtual;
}

static bool grant_keys(struct evhttp_request *request, const struct core *core)
{
	if (!origin_is_own(request))
		http_reply_error(request, HTTP_STATUS_FORBIDDEN,
				 "Keys are taken only from this page's own Origin.");
	else if (!access_allows_keys(core))
		http_reply_error(request, HTTP_STATUS_FORBIDDEN,
				 "Keys are off. Set AllowKeys=yes in [web].");
	else
		return true;
	return false;
}

static bool grant_token(struct evhttp_request *request, const char *token,
			struct token_guard *guard)
{
	const struct evkeyvalq *headers = evhttp_request_get_input_headers(request);
	const struct sockaddr *peer =
		evhttp_connection_get_addr(evhttp_request_get_connection(request));
	const char *cause = "Posting is off. Set Token or TokenFile in [web].";

	if (token) {
		switch (token_check(guard, token, evhttp_find_header(headers, "Authorization"),
				    peer, clock_now())) {
		case TOKEN_RIGHT:
			return true;
		case TOKEN_MISSING:
			cause = "This needs the header \"Authorization: Bearer TOKEN\".";
			break;
		case TOKEN_WRONG:
			cause = "The token is wrong.";
			break;
		case TOKEN_THROTTLED:
			http_reply_add_header(request, "Retry-After", "1");
			http_reply_error(request, HTTP_STATUS_TOO_MANY_REQUESTS,
					 "Too many wrong tokens from this address. Wait a second.");
			return false;
		}
	}
	http_reply_add_header(request, "WWW-Authenticate", "Bearer realm=\"glyphd\"");
	http_reply_error(request, HTTP_STATUS_UNAUTHORIZED, "%s", cause);
	return false;
}

bool access_grant(enum access_level level, struct evhttp_request *request, const struct core *core,
		  struct token_guard *guard)
{
	if (level == ACCESS_KEYS)
		return grant_keys(request, core);
	return level == ACCESS_OPEN || grant_token(request, core->model.settings.web.token, guard);
}
