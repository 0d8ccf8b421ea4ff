/*
 * source.h - something that is sampled from time to time, and gives named fields.
 *
 * Sampling is on demand. In each update, whatever needs a source refreshes it,
 * which also says when the next update is due. So a source that no visible
 * screen or condition uses costs nothing.
 */
#pragma once

#include "base/clock.h"
#include "clients/glyphkiosk/loader.h"
#include "clients/glyphkiosk/source/field.h"

/* One update of the kiosk. */
struct kiosk_tick {
	nsec_t now;
	nsec_t wall;	  /* since 1970 */
	nsec_t next;	  /* the earliest time for which another update was requested */
	const char *root; /* put before /proc, /sys and mount points */
	struct process_runner *runner;
};

enum kiosk_value_state {
	VALUE_PENDING, /* not known yet */
	VALUE_KNOWN,
	VALUE_FAILED,
};

/* Each kind embeds this, zeroed, and sets the first three members. */
struct kiosk_source {
	const struct source_kind *kind;
	const char *name;
	const char *argument; /* "" if there is none */

	struct kiosk_source *next;
	bool used;
	bool optional; /* the file tests whether it exists, so a failure is no warning */
	nsec_t due;
	enum kiosk_value_state state;
	struct field_tree fields;
	unsigned samples; /* successes and failures so far */

	nsec_t quiet_until, failing_since;
	bool failure_logged;
};

struct source_kind {
	const char *name;
	/* Reads a [KIND NAME] section, and starts nothing. NULL after a report. */
	struct kiosk_source *(*read)(struct kiosk_loader *loader, const struct ini_section *section,
				     const char *name);
	/* Sets the fields, now or later, and `due`. */
	void (*sample)(struct kiosk_source *source, const struct kiosk_tick *tick);
	/* Ends what `sample` left running. Optional. */
	void (*stop)(struct kiosk_source *source);
	/* It is refreshed in every update, so as to miss nothing. */
	bool continuous;
};

extern const struct source_kind command_source_kind, stream_source_kind;

/* Requests another update, no later than `when`. */
void tick_wake_by(struct kiosk_tick *tick, nsec_t when);

/* The next moment at which the wall clock reads a multiple of `interval`. */
nsec_t tick_next_multiple(const struct kiosk_tick *tick, nsec_t interval);

/* The first source of that name in a list, in any letter case, or NULL. */
struct kiosk_source *source_find(struct kiosk_source *list, const char *name);

/* Samples the source if that is due. */
void source_refresh(struct kiosk_source *source, struct kiosk_tick *tick);

/* Stops the source and frees what it holds, but not the structure. */
void source_release(struct kiosk_source *source);

/* Each stores a new sample. The first takes the tree over. */
void source_set_fields(struct kiosk_source *source, struct field_tree *fields, nsec_t now);
void source_set_text(struct kiosk_source *source, const char *text, size_t length, nsec_t now);

/* Logs the cause once. If the source has failed lately, that waits until the failure has lasted. */
void source_fail(struct kiosk_source *source, const char *cause, nsec_t now);
