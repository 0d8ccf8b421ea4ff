/* quoted.h - values made safe for a protocol line, JSON or a Prometheus label. */
#pragma once

#include "base/text/text.h"

struct quoted {
	char text[128];
};

/* Cuts a long name, which bounds the size of a listing, and takes NULL as empty. */
static inline struct quoted quoted(const char *name)
{
	struct quoted result;

	text_quote(result.text, sizeof(result.text), name ? name : "");
	return result;
}

static inline const char *bool_str(bool value)
{
	return value ? "true" : "false";
}
