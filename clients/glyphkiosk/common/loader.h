/* loader.h - error reports, memory and word splitting for all that reads a kiosk file. */
#pragma once

#include "base/config/ini.h"
#include "base/config/schema.h"
#include "base/text/scan.h"
#include "base/text/spelling.h"
#include "clients/glyphkiosk/common/pool.h"

/* The longest time that a key may give: a year. */
#define KIOSK_SECONDS_MAX (366 * 24 * 60 * 60)

struct kiosk_loader {
	struct ini *file;
	struct kiosk_pool pool;
	struct kiosk_broker *brokers; /* those that sections have named so far */
	unsigned line;		      /* the one that is being read */
};

/* Reports an error at the line, which makes the file unusable. Returns false. */
bool loader_fail(struct kiosk_loader *loader, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same for a name that is no `what`, with the nearest of those that were offered. */
bool loader_fail_unknown(struct kiosk_loader *loader, const char *what, struct spelling *spelling);

/* Zeroed memory that lives as long as the config. Reports a failure, and returns NULL. */
void *loader_alloc(struct kiosk_loader *loader, size_t size);

/*
 * The same for a string of `length` bytes that is about to be cut into words.
 * No-break spaces, which some keyboards give after | and {, become plain ones.
 */
char *loader_copy(struct kiosk_loader *loader, const char *text, size_t length);

/* The same for a formatted string, which is "" after a failure. */
const char *loader_format(struct kiosk_loader *loader, const char *format, ...) PRINTF_LIKE(2, 3);

/* The path with a leading ~ or ~USER replaced by the home folder, if there is one. */
const char *loader_expand_home(struct kiosk_loader *loader, const char *path);

/* Whether a key that must be given has a value; reports it if not. */
bool loader_require(struct kiosk_loader *loader, const struct ini_section *section,
		    const char *key);

/* Cuts the first word off `*text`, in place, and leaves the rest there. Both are trimmed. */
char *take_word(char **text);
