/* value.h - what a source gives, and how numbers are read and written. */
#pragma once

#include <stdbool.h>

#include "base/schema.h"

enum value_state {
	VALUE_PENDING, /* not known yet */
	VALUE_KNOWN,
	VALUE_FAILED,
};

enum unit {
	UNIT_TEXT, /* no number at all */
	UNIT_NUMBER,
	UNIT_LOAD,
	UNIT_PERCENT,
	UNIT_BYTES,
	UNIT_RATE, /* bytes a second */
	UNIT_CELSIUS,
	UNIT_FAHRENHEIT,
	UNIT_DURATION, /* seconds */
};

/* The units that a file may name. */
extern const struct choice unit_choices[];

struct value {
	enum value_state state;
	double number;
	const char *text; /* NULL for a number; else `length` bytes, with no terminator */
	size_t length;
};

/* For `decimals`: as many as suit the unit. */
#define DECIMALS_AUTO (-1)
#define DECIMALS_MAX  6

#define NUMBER_TEXT_SIZE 64

/*
 * Reads the number with which the text begins, after any blanks. Returns what
 * follows it, or NULL if there is none or it is beyond 10^18.
 */
const char *value_read_number(const char *text, double *number);

/* Reads a number as a user writes a limit: 80, 80%, 60°C, or with K, M, G or T for 1024s. */
bool value_read_limit(const char *text, double *number);

/* Writes a number with its unit, unpadded. Not for UNIT_TEXT. */
void value_format(char text[NUMBER_TEXT_SIZE], double number, enum unit unit, int decimals);

/* The cells that hold every ordinary number of the unit; 0 if there is no such width. */
int value_width(enum unit unit, int decimals);
