/* access.h - keeps other web sites from using a visitor's browser against the daemon. */
#pragma once

#include "core/core.h"

struct evhttp_request;

/* True for localhost, numeric addresses and the names in Hosts. This stops DNS rebinding. */
bool access_host_is_known(struct evhttp_request *request, const struct web_settings *settings);

/* True if the Origin header matches Host. This stops cross-site requests. */
bool access_origin_is_own(struct evhttp_request *request);

/* Keys can run commands through clients' menus, so real panels need AllowKeys. */
bool access_allows_keys(const struct core *core);
