/* condition.h - a test of a source's value, such as {temperature} > 80: true, false or unknown. */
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

/* The same for those whose value_wildcard() is this one, which may be NULL. */
struct kiosk_condition *conditions_take_tests_of(struct kiosk_condition **list,
						 const struct kiosk_source *wildcard);

/* Each refreshes the sources that it looks at, and gives the verdict that decides. */
struct kiosk_verdict conditions_all(const struct kiosk_condition *list, struct value_input input,
				    struct kiosk_tick *tick);
struct kiosk_verdict conditions_any(const struct kiosk_condition *list, struct value_input input,
				    struct kiosk_tick *tick);
