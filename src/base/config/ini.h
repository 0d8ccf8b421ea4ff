/*
 * ini.h - the one reader of INI files, and the place to report what is wrong in them.
 *
 * Names ignore case and are given in lower case. Repeated sections merge, and
 * repeated keys are all kept, in order. Every string is UTF-8 and lives as
 * long as the file does.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/config/ini_entry.h"
#include "base/macros.h"

struct ini;

struct ini_section {
	struct ini *file;
	const char *name;
	unsigned line;	      /* of its first heading; 0 if the file lacks the section */
	unsigned repeat_line; /* of its second heading, or 0 */
	const struct ini_entry *entries;
	size_t count;
};

/* Reads a file. Returns NULL after logging why it cannot be read or where its syntax is wrong. */
struct ini *ini_load(const char *path, enum ini_dialect dialect);

/* The same for a file's bytes. The path is only for messages. */
struct ini *ini_parse(const char *path, const char *bytes, size_t length, enum ini_dialect dialect);

/* Accepts NULL. */
void ini_free(struct ini *ini);

const char *ini_path(const struct ini *ini);

/* A path that the file gives: a relative one starts at its folder. To free(); NULL on failure. */
char *ini_resolve_path(const struct ini *ini, const char *name);

/* The sections, in order of first appearance. */
size_t ini_section_count(const struct ini *ini);
struct ini_section ini_section_at(struct ini *ini, size_t index);

/* The named section. If the file lacks it: an empty one, which borrows the name. */
struct ini_section ini_section(struct ini *ini, const char *name);

/* The first entry for a key, or NULL. */
const struct ini_entry *ini_find(const struct ini_section *section, const char *key);

/* The line of a key, or else of the section's heading: where a message about it should point. */
unsigned ini_line(const struct ini_section *section, const char *key);

/* Lets messages say where a misplaced key belongs. The function returns a section, or NULL. */
void ini_set_key_finder(struct ini *ini, const char *(*section_of)(const char *key));

/* What that function says of a key; NULL if none was set. */
const char *ini_section_of(const struct ini *ini, const char *key);

enum ini_severity {
	INI_WARNING, /* odd but harmless */
	INI_MISTAKE, /* a warning, since there is a default to go on with, but --check fails */
	INI_ERROR,   /* the file cannot be used */
	INI_SEVERITIES,
};

/* Logs "PATH:LINE: message" and counts it against the file. Line 0 is left out. */
void ini_report(struct ini *ini, unsigned line, enum ini_severity severity, const char *format, ...)
	PRINTF_LIKE(4, 5);

/* How many problems of that severity have been reported. */
unsigned ini_problems(const struct ini *ini, enum ini_severity severity);

/* The text of the first INI_MISTAKE in `fresh` that `old` lacks, on whatever line; or NULL. */
const char *ini_new_mistake(const struct ini *fresh, const struct ini *old);
