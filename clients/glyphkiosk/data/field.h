/*
 * field.h - the named values that one sample of a source gives.
 *
 * They form a tree. The root holds the source's main value, or its whole text.
 * Below it are the members of JSON, the elements of XML, the key=value lines of
 * other text, or what a built-in source has added.
 */
#pragma once

#include <stdbool.h>

#include "base/macros.h"
#include "clients/glyphkiosk/common/pool.h"

#define FIELD_NUMBER_MAX 1e18

/* No number or timestamp is longer than this. */
#define FIELD_WORD_SIZE 128

/* Limits on the text of one sample. */
#define FIELD_COUNT_MAX 50000
#define FIELD_DEPTH_MAX 32

enum kiosk_unit {
	UNIT_TEXT, /* not a number */
	UNIT_NUMBER,
	UNIT_LOAD,
	UNIT_PERCENT,
	UNIT_BYTES,
	UNIT_RATE, /* bytes a second */
	UNIT_CELSIUS,
	UNIT_FAHRENHEIT,
	UNIT_DURATION, /* seconds */
	UNIT_CLOCK,    /* the same, written as 3:07 */
	UNIT_SI,       /* any that takes prefixes such as k and m */
};

enum field_type {
	FIELD_NULL, /* its text, if any, says what is wrong with it */
	FIELD_TEXT,
	FIELD_NUMBER,
	FIELD_BOOLEAN, /* "true" and 1, or "false" and 0 */
	FIELD_GROUP,   /* no value of its own */
};

struct kiosk_field {
	const char *name; /* NULL for the root, and for most items of lists */
	enum field_type type;
	bool is_list;
	bool is_element; /* of XML, where a list of one looks like its item */
	double number;
	const char *text; /* `length` bytes of UTF-8; NULL if there is only a number */
	size_t length;
	struct kiosk_field *children, *last_child, *next;
};

/* One sample. Starts zeroed; pool_release() frees it. */
struct field_tree {
	struct kiosk_field root;
	struct kiosk_pool pool;
	bool out_of_memory;  /* something could not be added */
	bool is_parsed;	     /* field_parse_text() has run */
	bool is_structured;  /* its text is JSON or XML */
	const char *problem; /* why the text gives no fields, or NULL */
	const char *doubt;   /* why a text that resembles XML or JSON was not read so, or NULL */
};

/*
 * Adds a null field after the parent's other children, and copies the name. For
 * the name "" it returns the parent itself. This and the setters accept NULL for
 * the field, which is what they return or leave when memory is short.
 */
struct kiosk_field *field_add(struct field_tree *tree, struct kiosk_field *parent,
			      const char *name);
void field_set_number(struct kiosk_field *field, double number);
void field_set_text(struct field_tree *tree, struct kiosk_field *field, const char *text,
		    size_t length);

/* Sets a number together with its text. One beyond FIELD_NUMBER_MAX is only text. */
void field_set_decimal(struct field_tree *tree, struct kiosk_field *field, double number);

/* Sets the tree's `problem`. */
void field_tree_fail(struct field_tree *tree, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Follows a path such as "a.b[0].c", in which names may hold dots and blanks,
 * and [-1] is a list's last item. Returns NULL if there is no such field.
 * `*parent` becomes the last field on the way that has been looked into.
 */
const struct kiosk_field *field_find(const struct kiosk_field *field, const char *path,
				     const struct kiosk_field **parent);

/* Says what lies below a field, for a message: "the fields there are a, b, c". */
void field_describe(const struct kiosk_field *field, char *text, size_t size);

/* Cuts the first line off a text. Returns false if nothing is left. */
bool field_take_line(struct kiosk_field *rest, struct kiosk_field *line);

/* Copies the start of a text, and returns it as a string without blanks at either end. */
char *field_copy_word(char word[FIELD_WORD_SIZE], const char *text, size_t length);

/*
 * Reads the number with which the kernel's text begins, after any blanks. Returns
 * what follows it, or NULL if there is none or it is beyond FIELD_NUMBER_MAX.
 */
const char *field_read_number(const char *text, double *number);
