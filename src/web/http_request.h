/* http_request.h - a request as its handler gets it, and the reading of its parts. */
#pragma once

#include "core/core.h"

struct evhttp_request;
struct web;

struct http_request {
	struct evhttp_request *raw;
	struct web *web;
	struct core *core;
	nsec_t now;
	const char *tail;    /* the path from the "*" of its route on, still encoded */
	bool errors_in_json; /* as ntfy's senders read them */
};

/* NULL if there is none. */
const char *http_request_header(const struct http_request *request, const char *name);

size_t http_request_body_length(const struct http_request *request);

/* The caller frees what these return: clean UTF-8, or NULL if memory is short. */

/* The first query parameter of that name, in any letter case. Also NULL if there is none. */
char *http_request_parameter(const struct http_request *request, const char *name);

/* The body, read in the charset that its Content-Type names. */
char *http_request_text(const struct http_request *request);
