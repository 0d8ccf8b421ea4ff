/*
 * source.h - something that gives a value from time to time.
 *
 * Nothing is sampled unasked. On each pass, whatever needs a source refreshes
 * it, which also says when the next pass is wanted. So a source that nothing
 * shows or watches costs nothing.
 */
#pragma once

#include "base/clock.h"
#include "clients/glyphkiosk/value.h"

struct runner;

/* One pass over what the kiosk has to do. */
struct tick {
	nsec_t now;
	nsec_t wall;	  /* since 1970 */
	nsec_t next;	  /* the earliest moment for which another pass was asked */
	const char *root; /* put before /proc, /sys and mount points */
	struct runner *runner;
};

/* Each kind of source embeds this, zeroed, and sets the first six members. */
struct source {
	const char *name;
	const char *argument; /* "" if there is none */
	enum unit unit;
	/* Sets the value, now or later, and `due`. */
	void (*sample)(struct source *source, const struct tick *tick);
	/* Ends what `sample` left running. Optional. */
	void (*stop)(struct source *source);
	/* It is refreshed on every pass, so as to miss nothing. */
	bool continuous;

	struct source *next;
	bool used;
	bool optional; /* the file tests for its presence, so a failure is no news */
	nsec_t due;
	struct value value;
	unsigned samples; /* how often the value has been set */

	char *text;
	nsec_t quiet_until, failing_since;
	bool failure_logged;
};

/* Asks for another pass, no later than `when`. */
void tick_again_by(struct tick *tick, nsec_t when);

/* The next moment at which the wall clock reads a multiple of `interval`. */
nsec_t tick_next_multiple(const struct tick *tick, nsec_t interval);

/* Samples the source if that is due. */
void source_refresh(struct source *source, struct tick *tick);

/* Stops the source and frees what it holds, but not the structure. */
void source_release(struct source *source);

void source_set_number(struct source *source, double number);

/* Copies the text, without blanks and line ends at its end. */
void source_set_text(struct source *source, const char *text, size_t length, nsec_t now);

/* Logs the cause once. If the source has failed lately, that waits until the failure has lasted. */
void source_fail(struct source *source, const char *cause, nsec_t now);
