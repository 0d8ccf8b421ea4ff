/* value.h - tests of a placeholder's value, and what it stands for once `when` has applied. */
#pragma once

#include "clients/glyphkiosk/template/plain_value.h"

/* The result of a test. */
struct kiosk_verdict {
	enum kiosk_truth truth;
	/* If a value that was tested is not known, these are of that one. */
	enum kiosk_value_state state;
	bool is_absent;
	const char *label, *cause; /* they last as a value does */
};

/* Each returns the one that decides; of two unknown ones, one whose value has failed. */
struct kiosk_verdict verdict_and(struct kiosk_verdict a, struct kiosk_verdict b);
struct kiosk_verdict verdict_or(struct kiosk_verdict a, struct kiosk_verdict b);

/* Refreshes its source and its operands', and asks for updates while a time is being counted. */
void value_refresh(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick);

/* The same, as far ahead of the moment when it is needed as each source takes. */
void value_prepare(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick,
		   nsec_t needed);

/* As plain_value(), but after `when`. */
struct kiosk_value value_get(struct kiosk_placeholder *placeholder, struct value_input input);

/* The wildcard source that a test has on one side, other than through {item}; or NULL. */
const struct kiosk_source *value_wildcard(const struct kiosk_placeholder *placeholder,
					  const struct kiosk_comparison *test);

/* Tests the value, before any `when`. On a wildcard, it holds if it does for any topic. */
struct kiosk_verdict value_test(struct kiosk_placeholder *placeholder,
				const struct kiosk_comparison *test, struct value_input input);

/* The ends of a bar or a graph. Returns the state of the least known; that end is NAN. */
enum kiosk_value_state value_limits(const struct kiosk_placeholder *placeholder,
				    struct value_input input, double *min, double *max);

/* For a graph: adds the source's latest sample to the history, if it is new. */
void value_record(struct kiosk_placeholder *placeholder, nsec_t wall);
