/* fields.h - config values that are lists with commas, such as "17, Enter". */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define FIELDS_MAX 8
#define FIELD_SIZE 64

struct fields {
	char text[FIELDS_MAX][FIELD_SIZE];
	size_t count;
};

/* Returns false unless the value is a list of single words, with no more than there is room for. */
bool fields_split(struct fields *fields, const char *value);

/* Returns false unless the field is a number from 0 to `max`. */
bool fields_number(const struct fields *fields, size_t index, unsigned max, unsigned *number);
