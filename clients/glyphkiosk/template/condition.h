/* condition.h - a test of a source's value, such as {temperature} > 80. */
#pragma once

#include "clients/glyphkiosk/template/value.h"

struct kiosk_condition {
	struct kiosk_condition *next;
	struct kiosk_placeholder *placeholder;
	struct kiosk_comparison test;
};

/* Reads the values of a repeated key into a list, which leaves out those that were reported. */
struct kiosk_condition *conditions_parse(struct template_scope *scope,
					 const struct key_list *entries);

/* Moves the conditions that test {item} out of a list, and returns them. */
struct kiosk_condition *conditions_take_item_tests(struct kiosk_condition **list);

/* Both refresh the sources that they look at. What is not known yet does not hold. */
bool conditions_all(const struct kiosk_condition *list, const struct kiosk_field *item,
		    struct kiosk_tick *tick);
bool conditions_any(const struct kiosk_condition *list, const struct kiosk_field *item,
		    struct kiosk_tick *tick);
