/*
 * ini_dialect.h - rewrites an INI file into the subset that every iniparser reads alike.
 *
 * iniparser keeps only the last of a repeated key, knows no line numbers, refuses long
 * lines, joins lines at a backslash even in a comment, and changed its escapes between 4.1
 * and 4.2. So comments and quoting are resolved here, and it sees only a reference to each
 * value. The reference also makes each key unique, and ends in a ']', which no section's
 * name can hold:
 *
 *     [Server]   # main           [Server]
 *                                 0]=0
 *     Hello="say \"hi\""          [Server]
 *                                 1]Hello=1
 *
 * The key without a name records where a heading stood.
 */
#pragma once

#include <stdio.h>

#include "base/config/ini_entry.h"

/* iniparser searches its keys one by one, so it gets only this many at a time. */
#define INI_BATCH_MAX 64

/* Start with the first two members set and the others zero. */
struct ini_rewriter {
	enum ini_dialect dialect;
	char *text; /* what is left: UTF-8 with LF line ends, overwritten on the way; or NULL */

	unsigned line;
	const char *section;
	/* What the references mean. They have no keys yet, and a heading's has no value. */
	struct ini_entry batch[INI_BATCH_MAX];
	size_t count;
};

/* Writes the next batch as a file. Returns NULL, or what is wrong on `rewriter->line`. */
const char *ini_dialect_rewrite(struct ini_rewriter *rewriter, FILE *out);
