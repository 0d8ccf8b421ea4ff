/* http_reply.c - sends replies to HTTP requests. */
#include "web/http_reply.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text/text.h"

#define ERROR_SIZE 512

void http_reply_add_header(struct evhttp_request *request, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(request), name, value);
}

struct evbuffer *http_reply_body(struct evhttp_request *request)
{
	return evhttp_request_get_output_buffer(request);
}

/* NULL leaves it to libevent. */
static const char *reason_phrase(int status)
{
	return status == HTTP_STATUS_TOO_MANY_REQUESTS	    ? "Too Many Requests"
	       : status == HTTP_STATUS_INSUFFICIENT_STORAGE ? "Insufficient Storage"
							    : NULL;
}

void http_reply_send(struct evhttp_request *request, int status, const char *content_type)
{
	struct evbuffer *body = http_reply_body(request);

	/* libevent 2.1 would send a body in reply to HEAD. */
	if (evhttp_request_get_command(request) == EVHTTP_REQ_HEAD)
		evbuffer_drain(body, evbuffer_get_length(body));
	http_reply_add_header(request, "Content-Type", content_type);
	evhttp_send_reply(request, status, reason_phrase(status), NULL);
}

void http_reply_error(struct evhttp_request *request, int status, const char *format, ...)
{
	char line[ERROR_SIZE], escaped[ERROR_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	evbuffer_add_printf(http_reply_body(request), "%s\n",
			    text_escape(escaped, sizeof(escaped), line));
	http_reply_send(request, status, HTTP_PLAIN_TEXT);
}
