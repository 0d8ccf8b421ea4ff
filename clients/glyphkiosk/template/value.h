/* value.h - works out what a placeholder stands for, from its source's latest sample. */
#pragma once

#include "clients/glyphkiosk/template/placeholder.h"

/* What a value depends on, besides its source. */
struct value_input {
	nsec_t wall;
	const struct kiosk_field *item; /* for {item}; NULL if the list has failed */
	/* Placeholders of this wildcard source look at that topic alone. Both may be NULL. */
	const struct kiosk_source *wildcard;
	const struct kiosk_field *topic;
};

/* The result of a test. */
struct kiosk_verdict {
	enum kiosk_truth truth;
	/* If a value that was tested is not known, these are of that one. */
	enum kiosk_value_state state;
	bool is_absent;
	const char *label, *cause; /* they last as a value does */
};

/* Each returns the one that decides. Of two that are unknown, that is one whose value has failed.
 */
struct kiosk_verdict verdict_and(struct kiosk_verdict a, struct kiosk_verdict b);
struct kiosk_verdict verdict_or(struct kiosk_verdict a, struct kiosk_verdict b);

/* Refreshes its source and those of its operands, and asks for updates while a time is being
 * counted. */
void value_refresh(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick);

/* The same, as far ahead of the moment when it is needed as each source takes. */
void value_prepare(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick,
		   nsec_t needed);

/*
 * The value, without sampling. It lasts until the source's next sample, or the
 * next call. Each sort of problem is logged once, and gives VALUE_FAILED.
 */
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

/* Steps through the items of a list, the members of an object, topics, or the lines of a text. */
struct value_items {
	struct kiosk_field item; /* the current one */
	const struct kiosk_field *next;
	bool is_single;		 /* what follows `next` is not of the list */
	struct kiosk_field rest; /* of a text */
};

/*
 * Starts before the first item of what the placeholder names. While its source is not known,
 * the items are those of the last good sample, and have no values but their names.
 */
struct kiosk_value value_items_start(struct kiosk_placeholder *placeholder,
				     struct value_items *items);

/* The same for the topics of a wildcard. */
void value_topics_start(const struct kiosk_source *wildcard, struct value_items *items);

/* Moves to the next item, past blank lines. Returns false at the end. */
bool value_items_next(struct value_items *items);
