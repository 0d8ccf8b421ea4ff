/* http_reply.c - sends replies to HTTP requests. */
#include "web/http_reply.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text/text.h"
#include "web/json_string.h"

#define ERROR_SIZE 512

void http_reply_add_header(struct http_request *request, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(request->raw), name, value);
}

struct evbuffer *http_reply_body(struct http_request *request)
{
	return evhttp_request_get_output_buffer(request->raw);
}

/* NULL leaves it to libevent. */
static const char *reason_phrase(int status)
{
	return status == HTTP_STATUS_TOO_MANY_REQUESTS	    ? "Too Many Requests"
	       : status == HTTP_STATUS_INSUFFICIENT_STORAGE ? "Insufficient Storage"
							    : NULL;
}

void http_reply_send(struct http_request *request, int status, const char *content_type)
{
	struct evbuffer *body = http_reply_body(request);

	/* libevent 2.1 would send a body in reply to HEAD. */
	if (evhttp_request_get_command(request->raw) == EVHTTP_REQ_HEAD)
		evbuffer_drain(body, evbuffer_get_length(body));
	http_reply_add_header(request, "Content-Type", content_type);
	evhttp_send_reply(request->raw, status, reason_phrase(status), NULL);
}

void http_reply_no_content(struct http_request *request)
{
	evhttp_send_reply(request->raw, HTTP_NOCONTENT, NULL, NULL);
}

void http_reply_out_of_memory(struct http_request *request)
{
	http_reply_error(request, HTTP_INTERNAL, "glyphd is out of memory.");
}

void http_reply_error(struct http_request *request, int status, const char *format, ...)
{
	char line[ERROR_SIZE], escaped[ERROR_SIZE];
	struct evbuffer *body = http_reply_body(request);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	text_escape(escaped, sizeof(escaped), line);
	if (request->errors_in_json) {
		/* ntfy's codes are the status and two more digits. */
		evbuffer_add_printf(body, "{\"code\":%d00,\"http\":%d,\"error\":", status, status);
		json_string_write(body, escaped, SIZE_MAX);
		evbuffer_add_printf(body, "}\n");
	} else {
		evbuffer_add_printf(body, "%s\n", escaped);
	}
	http_reply_send(request, status, request->errors_in_json ? HTTP_JSON : HTTP_PLAIN_TEXT);
}
