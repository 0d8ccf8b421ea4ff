/*
 * ini_dialect.h - rewrites an INI file into the subset that every iniparser reads alike.
 *
 * iniparser keeps only the last of a repeated key, knows no line numbers, joins
 * lines at a backslash even in a comment, and changed its escapes between 4.1
 * and 4.2. So comments and quoting are resolved here, each key gets its line
 * number, which makes it unique, and special bytes are written as %xx:
 *
 *     [Server]   # main           [server]
 *                                 .1=""
 *     Hello="say \"hi\""          hello.2="say %22hi%22"
 *
 * The key without a name records where a heading stood. Letters after the number
 * carry an entry's flags: 's' for ends_at_semicolon, 'c' for maybe_cut.
 */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/config/ini.h"

/*
 * Rewrites UTF-8 text with LF line ends, which it overwrites on the way.
 * Returns false after logging the first mistake in the syntax.
 */
bool ini_dialect_rewrite(char *text, enum ini_dialect dialect, const char *path, FILE *out);

/* Turns each %xx back into its byte, in place. Returns the string. */
char *ini_dialect_restore(char *string);
