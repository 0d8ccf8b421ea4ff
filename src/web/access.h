/* access.h - keeps other web sites from using a visitor's browser against the daemon. */
#pragma once

#include "core/core.h"

struct evhttp_request;

/* Any other name may be a site's own, pointed at this machine to read the page (DNS rebinding). */
bool access_host_is_known(struct evhttp_request *request, const struct web_settings *settings);

/* Whether the request was made by a page from the host to which it goes. */
bool access_origin_is_own(struct evhttp_request *request);

/* Keys can run commands through clients' menus, so on real panels they must be asked for. */
bool access_takes_keys(const struct core *core);
