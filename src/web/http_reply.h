/* http_reply.h - sends replies to HTTP requests. */
#pragma once

#include <event2/buffer.h>
#include <event2/http.h>

#include "base/macros.h"
#include "web/http_request.h"

/* The statuses that libevent 2.1 has no names for. */
enum http_reply_status {
	HTTP_STATUS_UNAUTHORIZED = 401,
	HTTP_STATUS_FORBIDDEN = 403,
	HTTP_STATUS_UNSUPPORTED_TYPE = 415,
	HTTP_STATUS_TOO_MANY_REQUESTS = 429,
	HTTP_STATUS_INSUFFICIENT_STORAGE = 507,
};

#define HTTP_PLAIN_TEXT "text/plain; charset=utf-8"
#define HTTP_JSON	"application/json"

void http_reply_add_header(struct http_request *request, const char *name, const char *value);

/* Where the reply's body is to be written. */
struct evbuffer *http_reply_body(struct http_request *request);

/* Each of these ends the request, which must not be used afterwards. */

void http_reply_send(struct http_request *request, int status, const char *content_type);
void http_reply_no_content(struct http_request *request);
void http_reply_out_of_memory(struct http_request *request);

/* Sends one line. Control characters are escaped, so it may quote the request. */
void http_reply_error(struct http_request *request, int status, const char *format, ...)
	PRINTF_LIKE(3, 4);
