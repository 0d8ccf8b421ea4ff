/* condition.h - a test of a source's value, such as {temperature} > 80. */
#pragma once

#include "clients/glyphkiosk/template/placeholder.h"

/* How a value compares with the operand. A test is the set of these that satisfy it. */
enum kiosk_relation {
	RELATION_LESS = 1 << 0,
	RELATION_EQUAL = 1 << 1,
	RELATION_MORE = 1 << 2,
	RELATION_FAILED = 1 << 3,
};

struct kiosk_condition {
	struct kiosk_condition *next;
	struct kiosk_placeholder *placeholder;
	unsigned relations;
	double number; /* the operand if the placeholder is a number; NAN stands for any */
	const char *text;
};

/* Reads the values of a repeated key into a list, which leaves out those that were reported. */
struct kiosk_condition *conditions_parse(struct template_scope *scope,
					 const struct key_list *entries);

/* Both refresh the sources that they look at. What is not known yet does not hold. */
bool conditions_all(const struct kiosk_condition *list, struct kiosk_tick *tick);
bool conditions_any(const struct kiosk_condition *list, struct kiosk_tick *tick);
