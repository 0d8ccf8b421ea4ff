/* key.h - one row of a key table, and how a value of each type is read and written. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "base/config/ini.h"
#include "base/display/canvas.h"
#include "base/nsec.h"
#include "base/text/choice.h"
#include "base/text/key_syntax.h"

/* Each type is followed by that of the member it fills. */
enum key_type {
	KEY_UNUSED,  /* none: a key that is known, and has no effect or is read by other means */
	KEY_BOOL,    /* bool */
	KEY_INT,     /* int, from min to max */
	KEY_SECONDS, /* nsec_t, from min to max seconds: 2.5, 5s, 2m, 1h30m */
	KEY_CHOICE,  /* int or enum: the value of one of the choices, in any letter case */
	KEY_SIZE,    /* struct canvas_size, up to `largest`, or else 40x4 */
	KEY_STRING,  /* const char *, borrowed from the file */
	KEY_LIST,    /* struct key_list: the key may be repeated, up to max times if that is set */
	KEY_CUSTOM,  /* whatever the key's syntax fills */
};

enum key_flags {
	/* LCDd goes on with the default after a wrong value, so we do too, with a warning. */
	KEY_LENIENT = 1 << 0,
	/* Print the integer in hexadecimal. */
	KEY_HEX = 1 << 1,
	/* A choice that also takes every spelling of a boolean, as 0 or 1. */
	KEY_OR_BOOL = 1 << 2,
	/* A change takes effect only at the next start. */
	KEY_RESTART = 1 << 3,
	/* A number out of range gives the nearer limit, with a warning, as it does in LCDd. */
	KEY_CLAMPED = 1 << 4,
	/* A string that is never printed. */
	KEY_SECRET = 1 << 5,
};

/* The entries of a repeated key, to be walked with key_list_next(). */
struct key_list {
	const struct ini_entry *first, *last; /* NULL if there are none */
	size_t count;
};

/* The loader writes to every table that has a pointer, so each byte here costs private memory. */
struct schema_key {
	const char *name; /* for KEY_UNUSED, a final '*' matches any ending */
	enum key_type type;
	unsigned offset;
	/* The default as a file would spell it; NULL leaves the member as the caller set it. */
	const char *fallback;
	int min, max;
	unsigned flags;
	union {
		const struct text_choice *choices;
		const struct key_syntax *syntax;
		const struct canvas_size *largest;
	};
};

/* The entry after `entry`, the first if that is NULL, or NULL at the end. */
const struct ini_entry *key_list_next(const struct key_list *list, const struct ini_entry *entry);

/* Leaves the member alone and returns false if the value is wrong. Not for lists. */
bool key_parse(const struct schema_key *key, const char *value, void *member);

/* For a key whose value can be wrong: finishes the sentence "it must be ...". */
void key_describe(const struct schema_key *key, char allowed[KEY_TEXT_SIZE]);

/* Prints the member as lines that read back the same; nothing if it is unset. */
void key_print(const struct schema_key *key, const void *member, FILE *out);

bool key_same(const struct schema_key *key, const void *a, const void *b);
