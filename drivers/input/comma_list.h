/* comma_list.h - config values that are lists with commas, such as "17, Enter". */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define COMMA_LIST_MAX	      8
#define COMMA_LIST_FIELD_SIZE 64

struct comma_list {
	char text[COMMA_LIST_MAX][COMMA_LIST_FIELD_SIZE];
	size_t count;
};

/* Returns false unless the value is a list of single words, with no more than there is room for. */
bool comma_list_split(struct comma_list *fields, const char *value);

/* Returns false unless the field is a number from 0 to `max`. */
bool comma_list_number(const struct comma_list *fields, size_t index, unsigned max,
		       unsigned *number);
