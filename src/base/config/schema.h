/*
 * schema.h - fills a structure from an INI section, as a table of keys directs.
 *
 * One row gives a key's name, type, default and check, and that row drives
 * reading, error messages, spelling hints, --check's listing and reloading.
 * A table ends with a row whose name is NULL.
 */
#pragma once

#include "base/config/key.h"

/*
 * Sets every member that the table names. The first value of a repeated key
 * wins, except in lists. Wrong values and unknown keys go to ini_report(), and
 * a wrong value leaves the default, so reading always runs to the end: ask
 * ini_problems() afterwards.
 */
void schema_read(const struct schema_key *keys, const struct ini_section *section, void *settings);

/* As schema_read(), but skips keys that the table lacks: for a section that tables share. */
void schema_read_part(const struct schema_key *keys, const struct ini_section *section,
		      void *settings);

/* Reports each key that none of the tables has. The list ends with NULL. */
void schema_report_unknown(const struct schema_key *const *tables,
			   const struct ini_section *section);

/* The table's row for a key, in any letter case, or NULL. */
const struct schema_key *schema_find(const struct schema_key *keys, const char *name);

/*
 * Sets one member from elsewhere, such as a flag. Returns false, having logged
 * what is allowed under the name `origin`, if the value is wrong. Not for lists.
 */
bool schema_set(const struct schema_key *keys, const char *name, const char *value,
		const char *origin, void *settings);

/* The same without a log: if the value is wrong, `allowed` finishes "it must be ...". */
bool schema_parse(const struct schema_key *key, const char *value, void *settings,
		  char allowed[KEY_TEXT_SIZE]);

/*
 * Prints the settings as lines that read back the same. A NULL string, and a
 * number or choice that the table does not allow, count as unset and are left out.
 */
void schema_print(const struct schema_key *keys, const void *settings, FILE *out);

/* Whether one key has the same value in two sets of settings. */
bool schema_same(const struct schema_key *key, const void *a, const void *b);
