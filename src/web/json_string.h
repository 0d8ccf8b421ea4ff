/* json_string.h - writes text of any length as a JSON string. */
#pragma once

#include <stddef.h>

struct evbuffer;

/* Unlike quoted(), it keeps line ends and tabs. Text beyond `max` bytes gives way to an ellipsis.
 */
void json_string_write(struct evbuffer *out, const char *text, size_t max);
