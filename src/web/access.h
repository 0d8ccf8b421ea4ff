/* access.h - decides whether a request has the access that its route needs. */
#pragma once

#include "web/http_request.h"
#include "web/token.h"

enum access_level {
	ACCESS_OPEN,
	ACCESS_KEYS, /* from the page's own origin, where keys are allowed */
	ACCESS_TOKEN,
	ACCESS_NTFY, /* the token, which may also come as ntfy's ?auth= */
};

/*
 * Starts zeroed. Any site's page can send wrong tokens in a URL, as an image's address.
 * Those are counted apart, so that it cannot lock out senders that use the header.
 */
struct access_guards {
	struct token_guard header, query;
};

/* True for localhost, numeric addresses and the names in Hosts. This stops DNS rebinding. */
bool access_host_is_known(const struct http_request *request);

/* Keys can run commands through clients' menus, so real panels need AllowKeys. */
bool access_allows_keys(const struct core *core);

/* Returns false after refusing the request. */
bool access_grant(enum access_level level, struct http_request *request,
		  struct access_guards *guards);

/* For a request of which there are only the line and headers, as text. A wrong token counts. */
bool access_head_has_token(const struct core *core, const char *head, const struct sockaddr *peer,
			   struct access_guards *guards, nsec_t now);
