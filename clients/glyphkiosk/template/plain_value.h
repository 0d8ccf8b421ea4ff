/* plain_value.h - what a placeholder stands for before any `when`, from the latest sample. */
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

/*
 * The value, without sampling. It lasts until the source's next sample, or the
 * next call. Each sort of problem is logged once, and gives VALUE_FAILED.
 */
struct kiosk_value plain_value(struct kiosk_placeholder *placeholder, struct value_input input);

/* Adds the number that the value's text gives, if any. An ambiguous one makes it fail. */
void plain_value_add_number(struct kiosk_placeholder *placeholder, struct kiosk_value *value);

/*
 * Unless it is drawn, or written as a size, makes 12.5 GB or 3000K its figure, and warns once.
 * The line around it most likely has the unit, and nobody reads 13421772800.
 */
void plain_value_drop_suffix(struct kiosk_placeholder *placeholder, struct kiosk_value *value);

/* Warns once if a size is compared with a number that seems to lack its suffix. */
void plain_value_check_size(struct kiosk_placeholder *placeholder, const struct kiosk_value *value,
			    const struct kiosk_comparison *test);

/* For an item's value that is not known: if that is just its name, which cannot age, gives it. */
void plain_value_keep_name(struct kiosk_placeholder *placeholder, struct value_input input,
			   struct kiosk_value *value);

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
