/* assets.h - the files of page/, as assets.awk compiles them into the binary. */
#pragma once

#include <stddef.h>

struct web_asset {
	const char *name;
	const char *type;
	const char *bytes;
	size_t length;
};

/* Ends with a NULL name. */
extern const struct web_asset web_assets[];
