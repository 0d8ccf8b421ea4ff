/* status_record.h - one line of glyphd's answer to `status`: a kind, then keys and values. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "clients/glyphctl/session.h"

struct status_field {
	const char *key;
	const char *value;
	bool is_string; /* else a number, true or false */
};

/* Every string in it is valid UTF-8 without control characters. */
struct status_record {
	struct status_record *next; /* for the caller's use */
	const char *kind;
	size_t count;
	struct status_field fields[];
};

/* Returns a record to free(), or NULL after recording a failure in the session. */
struct status_record *status_record_read(struct ctl_session *session, const char *line);

/* The field with that key, or NULL. */
const struct status_field *status_record_find(const struct status_record *record, const char *key);

/* Resolves a string in double quotes, in place. Returns what follows it, or NULL if malformed. */
char *status_record_unquote(char *text);
