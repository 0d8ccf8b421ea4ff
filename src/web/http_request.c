/* http_request.c - reads the parts of an HTTP request. */
#include "web/http_request.h"

#include <event2/buffer.h>
#include <event2/http.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "web/mime.h"

const char *http_request_header(const struct http_request *request, const char *name)
{
	return evhttp_find_header(evhttp_request_get_input_headers(request->raw), name);
}

size_t http_request_body_length(const struct http_request *request)
{
	return evbuffer_get_length(evhttp_request_get_input_buffer(request->raw));
}

static char *decode_parameter(const char *value)
{
	size_t length;
	char *encoded = strndup(value, strcspn(value, "&"));
	char *bytes = encoded ? evhttp_uridecode(encoded, true, &length) : NULL;
	char *text = bytes ? encoding_clean_data(bytes, length, NULL) : NULL;

	free(encoded);
	free(bytes);
	return text;
}

/* libevent's own reader refuses the whole query if one parameter has no value. */
char *http_request_parameter(const struct http_request *request, const char *name)
{
	const char *pair = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(request->raw));
	size_t length = strlen(name);

	for (; pair; pair = strchr(pair, '&')) {
		pair += *pair == '&';
		if (strncasecmp(pair, name, length) == 0 && pair[length] == '=')
			return decode_parameter(pair + length + 1);
	}
	return NULL;
}

char *http_request_text(const struct http_request *request)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(request->raw);
	size_t length = evbuffer_get_length(body);
	const char *bytes = length ? (const char *)evbuffer_pullup(body, -1) : "";

	return bytes ? mime_decode_body(bytes, length, http_request_header(request, "Content-Type"))
		     : NULL;
}
