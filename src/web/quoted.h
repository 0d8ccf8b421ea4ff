/* quoted.h - a name of any origin, made safe as a JSON string or a Prometheus label's value. */
#pragma once

#include "base/text.h"

struct quoted {
	char text[128];
};

/* Cuts a long name, and takes NULL as empty. */
static inline struct quoted quoted(const char *name)
{
	struct quoted result;

	text_quote(result.text, sizeof(result.text), name ? name : "");
	return result;
}
