/* access.h - decides whether a request has the access that its route needs. */
#pragma once

#include "core/core.h"
#include "web/token.h"

struct evhttp_request;

enum access_level {
	ACCESS_OPEN,
	ACCESS_KEYS, /* from the page's own origin, where keys are allowed */
	ACCESS_TOKEN,
};

/* True for localhost, numeric addresses and the names in Hosts. This stops DNS rebinding. */
bool access_host_is_known(struct evhttp_request *request, const struct web_settings *settings);

/* Keys can run commands through clients' menus, so real panels need AllowKeys. */
bool access_allows_keys(const struct core *core);

/* Returns false after refusing the request. */
bool access_grant(enum access_level level, struct evhttp_request *request, const struct core *core,
		  struct token_guard *guard);
