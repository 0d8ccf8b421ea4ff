/* post.h - what all senders of messages share: the limits, and the words for a refusal. */
#pragma once

#include "web/http_request.h"

/* Those that return false or NULL have refused the request. */

/* The body as clean UTF-8, if it is plain text within the limit. The caller frees it. */
char *post_read_text(struct http_request *request);

/* The same limit, for a text that came in another way. */
bool post_check_length(struct http_request *request, const char *text);

/* Whether the result is success. */
bool post_check(struct http_request *request, enum kept_result result);

/* Keeps the message, and adds the header that says where it stands. */
const struct kept *post_keep(struct http_request *request, const struct kept_post *post);
