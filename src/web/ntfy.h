/* ntfy.h - messages through ntfy's publishing API: https://docs.ntfy.sh/publish/ */
#pragma once

#include "web/http_request.h"

/* The request's tail names the topic. */
void ntfy_handle_topic(struct http_request *request);

/* The body is JSON, and names the topic. */
void ntfy_handle_json(struct http_request *request);
