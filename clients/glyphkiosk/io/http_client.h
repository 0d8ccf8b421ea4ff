/* http_client.h - one HTTP request at a time, through libcurl on the event loop. */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

#include "base/os/clock.h"

#define HTTP_CLIENT_HEADERS_MAX 16

#define HTTP_FAILURE_SIZE 384

/* What a pinned key begins with. */
#define HTTP_PIN "sha256//"

struct http_client;

enum http_auth {
	HTTP_AUTH_BASIC,
	HTTP_AUTH_DIGEST,
};

/* What is the same in all of a section's requests. */
struct http_client_options {
	enum http_auth auth;
	const char *login_statuses; /* a status list: those that ask for a new login */
	const char *ca_file;	    /* NULL for the system's certificates */
	const char *pinned_key;	    /* NULL, or all that the server is checked by */
	const char *socket;	    /* NULL, or the path to connect to in place of the host */
	nsec_t timeout;		    /* for all of it, with redirects; 0 for none */
	size_t max_size;	    /* of the body, once it is decompressed */
};

/* All strings but the URL may be NULL. */
struct http_client_request {
	const struct http_client_options *options; /* borrowed until the reply */
	const char *url;
	const char *headers[HTTP_CLIENT_HEADERS_MAX + 1]; /* "Name: value", up to a NULL */
	const char *user, *password;
	const char *body;	 /* which makes it a POST */
	bool may_be_conditional; /* if it is a GET of the same URL as the last */
};

struct http_client_reply {
	char failure[HTTP_FAILURE_SIZE]; /* "" for a status of 2xx, or one that is `unchanged` */
	long status;			 /* 0 if none came */
	bool unchanged;			 /* the last good reply still holds */
	bool needs_login;		 /* the status is one of those */
	const char *body;		 /* with a NUL after it */
	size_t length;
	const char *charset; /* as the server names it, or NULL */
	nsec_t retry_after;
};

/* Must have succeeded before a client is made. Returns NULL, or else what is wrong. */
const char *http_client_load_library(void);

/*
 * `done` comes once for each request, and may alter the reply. A redirect to another server
 * gets no headers, login or body, and no socket or pinned key. Returns NULL if memory is short.
 */
struct http_client *http_client_new(struct event_base *loop,
				    void (*done)(void *context, struct http_client_reply *reply),
				    void *context);

/* Copies what it needs of the request. If it cannot start, `done` is called at once. */
void http_client_start(struct http_client *client, const struct http_client_request *request);

/* Drops a request that is under way. Accepts NULL. */
void http_client_free(struct http_client *client);

/* Sends a DELETE without running the loop, and waits a second at most. */
void http_client_delete_now(struct event_base *loop, const struct http_client_request *request);
