/* condition.h - a test of a source's value, such as {temperature} > 80. */
#pragma once

#include "clients/glyphkiosk/field.h"

/* How a value can stand to the operand. A test is the set of these that satisfy it. */
enum relation {
	RELATION_LESS = 1 << 0,
	RELATION_EQUAL = 1 << 1,
	RELATION_MORE = 1 << 2,
	RELATION_FAILED = 1 << 3,
};

struct condition {
	struct condition *next;
	struct field *field;
	unsigned relations;
	double number; /* the operand if the field is a number; NAN stands for any */
	const char *text;
};

/* Reads the values of a repeated key into a list, which leaves out those that were reported. */
struct condition *conditions_parse(struct loader *loader, const struct key_list *entries);

/* Both refresh the sources that they look at. What is not known yet does not hold. */
bool conditions_all(const struct condition *list, struct tick *tick);
bool conditions_any(const struct condition *list, struct tick *tick);
