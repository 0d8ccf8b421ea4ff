/* field.h - the named values that one sample of a source gives. */
#pragma once

#include <stdbool.h>

#include "clients/glyphkiosk/pool.h"

#define FIELD_NUMBER_MAX 1e18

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
};

struct kiosk_field {
	const char *name;
	double number;
	const char *text; /* NULL for a number */
	size_t length;
	struct kiosk_field *children, *next;
};

/* One sample. The root holds the source's main value. Starts zeroed. */
struct field_tree {
	struct kiosk_field root;
	struct kiosk_pool pool;
	bool out_of_memory; /* something could not be added */
};

/* Adds a number below the root. The name is borrowed; "" sets the root itself. */
void field_add_number(struct field_tree *tree, const char *name, double number);

/* Copies the text into the root, without blanks and line ends at its end. */
void field_set_text(struct field_tree *tree, const char *text, size_t length);

/* The child of that name, the field itself for "", or NULL. */
const struct kiosk_field *field_find(const struct kiosk_field *field, const char *name);

/*
 * Reads the number with which the text begins, after any blanks. Returns what
 * follows it, or NULL if there is none or it is beyond 10^18.
 */
const char *field_read_number(const char *text, double *number);
