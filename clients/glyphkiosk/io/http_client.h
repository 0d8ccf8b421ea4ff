/* http_client.h - one HTTP request at a time, through libcurl on the event loop. */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

#include "base/os/clock.h"

#define HTTP_CLIENT_HEADERS_MAX 16

struct http_client;

/* All but the URL may be NULL. */
struct http_client_request {
	const char *url;
	const char *headers[HTTP_CLIENT_HEADERS_MAX + 1]; /* "Name: value", up to a NULL */
	const char *user, *password;
	const char *body; /* which makes it a POST */
	const char *ca_file;
	nsec_t timeout;	 /* for all of it, with redirects; 0 for none */
	size_t max_size; /* of the body, once it is decompressed */
};

struct http_client_reply {
	char failure[384]; /* "" for a status of 2xx, or one that is `unchanged` */
	long status;	   /* 0 if none came */
	bool unchanged;	   /* the last good reply still holds */
	char *body;
	size_t length;
	const char *charset; /* as the server names it, or NULL */
	nsec_t retry_after;
};

/* Must have succeeded before a client is made. Returns NULL, or else what is wrong. */
const char *http_client_load_library(void);

/*
 * `done` comes once for each request, and may alter the reply. A GET of the same URL as
 * the last is conditional. The headers, the login and the body follow a redirect only to
 * the same server. Returns NULL if memory is short.
 */
struct http_client *http_client_new(struct event_base *loop,
				    void (*done)(void *context, struct http_client_reply *reply),
				    void *context);

/* Copies what it needs of the request. If it cannot start, `done` is called at once. */
void http_client_start(struct http_client *client, const struct http_client_request *request);

/* Drops a request that is under way. Accepts NULL. */
void http_client_free(struct http_client *client);
