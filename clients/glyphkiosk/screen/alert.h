/*
 * alert.h - whether a screen is an alert, for itself and for each item or topic that it watches.
 *
 * An alert is raised once its conditions have been true for its delay, and cleared once they
 * have been false for as long. While they are unknown, it stays as it is.
 */
#pragma once

#include "clients/glyphkiosk/template/condition.h"

struct alert_state {
	bool is_raised;
	bool held_for_value; /* it was last true of a value, and not of a failure */
	nsec_t raised_at;
	/* Since when the conditions have said the opposite, or nothing; else NEVER. */
	nsec_t opposed_since, unknown_since;
};

/* An item or a topic. */
struct alert_subject {
	char name[FIELD_WORD_SIZE];
	struct kiosk_field field; /* lasts for one update */
	int position;		  /* in its list; -1 if it is missing from one that is no good */
	struct kiosk_verdict verdict;
	bool is_matched; /* with one of the update before or after */
	struct alert_state state;
};

/* The conditions that have the same subjects: a list's items, a wildcard's topics, or none. */
struct alert_rule {
	struct alert_rule *next;
	const struct kiosk_condition *conditions;
	struct kiosk_placeholder *list;
	const struct kiosk_condition *filter; /* of its items */
	const struct kiosk_source *wildcard;

	struct alert_state whole;	/* with subjects, it is about the failure of them all */
	struct alert_subject *subjects; /* without those that are calm */
	size_t count;
};

struct kiosk_alert {
	struct alert_rule *rules; /* NULL if the screen has no AlertIf */
	nsec_t delay;
};

/* What one update has found. Its pointers last until the next. */
struct alert_result {
	bool is_raised; /* for the whole screen, and not just for some items */
	const struct kiosk_source *wildcard;
	const struct kiosk_field *topic;   /* of that, the latest to raise it; or NULL */
	const struct alert_subject *items; /* those that are raised, the earliest first */
	size_t item_count;

	bool holds; /* for something, if perhaps not yet for the delay */
	/* If it has been unknown for too long, why; and for which item or topic. Else "". */
	char cause[256], subject[FIELD_WORD_SIZE];
};

/* Sorts the conditions into rules. `list` and `filter` are the screen's, and may be NULL. */
void alert_set_up(struct kiosk_alert *alert, struct kiosk_loader *loader,
		  struct kiosk_condition *conditions, struct kiosk_placeholder *list,
		  const struct kiosk_condition *filter);

/*
 * Refreshes the sources and judges. `gate` says whether the screen may show at all; if that is
 * false, everything is cleared at once. Returns 0 or -ENOMEM.
 */
int alert_update(struct kiosk_alert *alert, struct kiosk_verdict gate, struct kiosk_tick *tick,
		 struct alert_result *result);

/* At a reload, takes over the state of the same screen's old alert. */
void alert_inherit(struct kiosk_alert *alert, struct kiosk_alert *old);

/* Forgets the state, and frees it. */
void alert_reset(struct kiosk_alert *alert);
