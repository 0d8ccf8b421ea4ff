/* access.c - keeps other web sites from using a visitor's browser against the daemon. */
#include "web/access.h"

#include <arpa/inet.h>
#include <event2/http.h>
#include <string.h>
#include <strings.h>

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

bool access_origin_is_own(struct evhttp_request *request)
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
