/* post.h - PUT and DELETE of /screens/NAME, once the token has been checked. */
#pragma once

#include "core/core.h"

struct evhttp_request;

/* Answers the request. The name is as it stands in the URL. */
void post_handle(struct core *core, struct evhttp_request *request, const char *encoded_name);
