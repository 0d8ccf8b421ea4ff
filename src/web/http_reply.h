/* http_reply.h - sends replies to HTTP requests. */
#pragma once

#include <event2/buffer.h>
#include <event2/http.h>

#include "base/macros.h"

/* The statuses that libevent 2.1 has no names for. */
enum http_reply_status {
	HTTP_STATUS_UNAUTHORIZED = 401,
	HTTP_STATUS_FORBIDDEN = 403,
	HTTP_STATUS_UNSUPPORTED_TYPE = 415,
	HTTP_STATUS_TOO_MANY_REQUESTS = 429,
	HTTP_STATUS_INSUFFICIENT_STORAGE = 507,
};

#define HTTP_PLAIN_TEXT "text/plain; charset=utf-8"

void http_reply_add_header(struct evhttp_request *request, const char *name, const char *value);

/* Where the reply's body is to be written. */
struct evbuffer *http_reply_body(struct evhttp_request *request);

/* Each of these ends the request, which must not be used afterwards. */

void http_reply_send(struct evhttp_request *request, int status, const char *content_type);

/* Sends one line of text. Control characters are escaped, so it may quote the request. */
void http_reply_error(struct evhttp_request *request, int status, const char *format, ...)
	PRINTF_LIKE(3, 4);
