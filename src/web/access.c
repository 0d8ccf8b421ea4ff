/* access.c - decides whether a request has the access that its route needs. */
#include "web/access.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "web/http_reply.h"
#include "web/mime.h"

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

bool access_host_is_known(const struct http_request *request)
{
	const char *host = evhttp_request_get_host(request->raw); /* without its port */

	return host && *host &&
	       (strcasecmp(host, "localhost") == 0 || is_address(host) ||
		is_listed(host, request->core->model.settings.web.hosts));
}

/* This stops cross-site requests. */
static bool origin_is_own(const struct http_request *request)
{
	/* The second is for a proxy that adds TLS. */
	static const char *const schemes[] = { "http://", "https://" };
	const char *origin = http_request_header(request, "Origin");
	const char *host = http_request_header(request, "Host");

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

static bool grant_keys(struct http_request *request)
{
	if (!origin_is_own(request))
		http_reply_error(request, HTTP_STATUS_FORBIDDEN,
				 "Keys are taken only from this page's own Origin.");
	else if (!access_allows_keys(request->core))
		http_reply_error(request, HTTP_STATUS_FORBIDDEN,
				 "Keys are off. Set AllowKeys=yes in [web].");
	else
		return true;
	return false;
}

/* Browsers mark what another site's page makes them send, but not always a GET over plain HTTP. */
static bool is_from_another_site(const struct http_request *request)
{
	const char *site = http_request_header(request, "Sec-Fetch-Site");

	return (http_request_header(request, "Origin") && !origin_is_own(request)) ||
	       (site && strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0);
}

/* Basic is not offered: a browser would ask for the password, and then add it to any request. */
static bool refuse_unauthorized(struct http_request *request, const char *cause)
{
	http_reply_add_header(request, "WWW-Authenticate", "Bearer realm=\"glyphd\"");
	http_reply_error(request, HTTP_STATUS_UNAUTHORIZED, "%s", cause);
	return false;
}

static bool check_token(struct http_request *request, const char *authorization,
			struct token_guard *guard)
{
	const struct sockaddr *peer =
		evhttp_connection_get_addr(evhttp_request_get_connection(request->raw));

	switch (token_check(guard, request->core->model.settings.web.token, authorization, peer,
			    request->now)) {
	case TOKEN_RIGHT:
		return true;
	case TOKEN_MISSING:
		return refuse_unauthorized(request,
					   "This needs the header \"Authorization: Bearer TOKEN\", "
					   "or the token as the password.");
	case TOKEN_WRONG:
		return refuse_unauthorized(request, "The token is wrong.");
	case TOKEN_THROTTLED:
		break;
	}
	http_reply_add_header(request, "Retry-After", "1");
	http_reply_error(request, HTTP_STATUS_TOO_MANY_REQUESTS,
			 "Too many wrong tokens from this address. Wait a second.");
	return false;
}

/* ?auth= holds the Authorization header in base64. Returns NULL if there is none. */
static char *authorization_in_query(const struct http_request *request)
{
	char *value = http_request_parameter(request, "auth");
	ssize_t length;

	if (!value)
		return NULL;
	/* Senders forget that a query's plus sign reads as a blank. */
	for (char *blank = value; (blank = strchr(blank, ' '));)
		*blank = '+';
	length = mime_decode_base64(value, value, strlen(value));
	value[MAX(length, 0)] = '\0';
	return value;
}

static bool grant_token(struct http_request *request, struct access_guards *guards,
			bool reads_query)
{
	const char *header = http_request_header(request, "Authorization");
	bool granted = false;
	char *query;

	if (!request->core->model.settings.web.token)
		return refuse_unauthorized(request,
					   "Posting is off. Set Token or TokenFile in [web].");
	query = reads_query ? authorization_in_query(request) : NULL;
	/* Unlike a bearer token's header, a page can get these sent without glyphd's consent. */
	if ((query || token_is_basic(header)) && is_from_another_site(request))
		http_reply_error(request, HTTP_STATUS_FORBIDDEN,
				 "A page on another site cannot post here.");
	else if (query)
		granted = check_token(request, query, &guards->query);
	else
		granted = check_token(request, header, &guards->header);
	free(query);
	return granted;
}

bool access_grant(enum access_level level, struct http_request *request,
		  struct access_guards *guards)
{
	if (level == ACCESS_KEYS)
		return grant_keys(request);
	return level == ACCESS_OPEN || grant_token(request, guards, level == ACCESS_NTFY);
}

bool access_head_has_token(const struct core *core, const char *head, const struct sockaddr *peer,
			   struct access_guards *guards, nsec_t now)
{
	const char *token = core->model.settings.web.token;
	const char *line = strcasestr(head, "\nAuthorization:");
	char value[512];

	/* Only browsers send an Origin, and no page may use up its visitor's tries. */
	return token && line && !strcasestr(head, "\nOrigin:") &&
	       sscanf(line, " %*[^:]: %511[^\r\n]", value) == 1 &&
	       token_check(&guards->header, token, value, peer, now) == TOKEN_RIGHT;
}
