/* value.h - works out what a placeholder stands for, from its source's latest sample. */
#pragma once

#include "clients/glyphkiosk/template/placeholder.h"

/* What a value depends on, besides its source. */
struct value_input {
	nsec_t wall;
	const struct kiosk_field *item; /* for {item}; NULL if the list has failed */
};

/* Refreshes the source, and asks for updates while a time is being counted. */
void value_refresh(const struct kiosk_placeholder *placeholder, struct kiosk_tick *tick);

/*
 * The value, without sampling. It lasts until the source's next sample, or the
 * next call. Each sort of problem is logged once, and gives VALUE_FAILED.
 */
struct kiosk_value value_get(struct kiosk_placeholder *placeholder, struct value_input input);

/*
 * Adds the number that a known value's text gives. Returns false, after logging why, if
 * that is ambiguous, or if there is none and one is `needed`.
 */
bool value_read_number(struct kiosk_placeholder *placeholder, struct kiosk_value *value,
		       bool needed);

/* For a graph: adds the source's latest sample to the history, if it is new. */
void value_record(struct kiosk_placeholder *placeholder, nsec_t wall);

/* Steps through the items of a list, the members of an object, or the lines of a text. */
struct value_items {
	struct kiosk_field item; /* the current one */
	const struct kiosk_field *next;
	struct kiosk_field rest; /* of a text */
};

/* Starts before the first item of what the placeholder names. There are none unless it is known. */
enum kiosk_value_state value_items_start(struct kiosk_placeholder *placeholder,
					 struct value_items *items);

/* Moves to the next item, past blank lines. Returns false at the end. */
bool value_items_next(struct value_items *items);
