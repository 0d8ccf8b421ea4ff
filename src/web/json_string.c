/* json_string.c - writes text of any length as a JSON string. */
#include "web/json_string.h"

#include <event2/buffer.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "base/text/text.h"

void json_string_write(struct evbuffer *out, const char *text, size_t max)
{
	size_t length = strlen(text) > max ? encoding_whole_length(text, max) : strlen(text);
	size_t size = UTF8_MAX * length + sizeof("\"\"");
	char *copy = strndup(text, length), *string = malloc(size);

	evbuffer_add_printf(out, "\"");
	for (char *rest = copy; rest && string;) {
		const char *escape = "";

		text_quote(string, size, strsep(&rest, "\n\t"));
		if (rest)
			escape = text[rest - copy - 1] == '\t' ? "\\t" : "\\n";
		evbuffer_add_printf(out, "%.*s%s", (int)strlen(string) - 2, string + 1, escape);
	}
	evbuffer_add_printf(out, "%s\"", text[length] ? "…" : "");
	free(copy);
	free(string);
}
