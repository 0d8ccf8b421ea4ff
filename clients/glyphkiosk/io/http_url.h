/* http_url.h - what a URL says, as libcurl reads it. The library must have been loaded. */
#pragma once

#include <stdbool.h>

/* A copy to free, with blanks and non-ASCII bytes after the host percent-encoded; or NULL. */
char *http_url_escape(const char *url);

/* Returns NULL if a request could be sent to the URL once it is escaped, or else why not. */
const char *http_url_check(const char *url);

/* Whether it names this machine: localhost, or a loopback address. */
bool http_url_is_loopback(const char *url);

/* Whether a redirect stays with one server. A host that sends its plain port on to HTTPS does. */
bool http_url_is_same_server(const char *from_url, const char *to_url);
