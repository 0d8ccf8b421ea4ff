/*
 * source.h - something that is sampled from time to time, and gives named fields.
 *
 * Sampling is on demand. In each update, whatever needs a source refreshes it,
 * which also says when the next update is due. So a source that no visible
 * screen or condition uses costs nothing.
 *
 * What all kinds share is here: MaxAge, retries, cleaning of text, and the log.
 */
#pragma once

#include "base/os/clock.h"
#include "clients/glyphkiosk/common/loader.h"
#include "clients/glyphkiosk/data/field.h"

/* The least interval of a source that is read while everything else waits. */
#define SOURCE_INTERVAL_MIN (SECOND / 4)

/* The default and the highest MaxSize. */
#define SOURCE_SIZE_DEFAULT "1048576"
#define SOURCE_SIZE_MAX	    (16 * 1024 * 1024)

/* What the running program lends to its sources. */
struct source_host {
	struct event_base *loop;
	struct process_runner *runner;
	struct clock *clock;
	const char *root; /* put before /proc, /sys and mount points */
	/* Asks for an update, since a source has changed between two. */
	void (*changed)(void *context);
	void *context;

	nsec_t wall_offset, suspended; /* as of the last sources_update() */
};

/* One update of the kiosk. */
struct kiosk_tick {
	struct source_host *host;
	nsec_t now;
	nsec_t wall;	  /* since 1970 */
	nsec_t suspended; /* in all, since the system started; `now` leaves this out */
	nsec_t next;	  /* the earliest time for which another update was requested */
};

enum kiosk_value_state {
	VALUE_PENDING, /* not known yet */
	VALUE_KNOWN,
	VALUE_FAILED,
};

/* The first member of each kind's own structure. */
struct kiosk_source {
	struct kiosk_source *next;
	const struct source_kind *kind;
	const char *name;
	const char *argument;	    /* of a built-in source; "" if there is none */
	const char *label;	    /* for the log: "{disk /srv}" */
	nsec_t interval;	    /* between samples, unless the kind is continuous */
	nsec_t max_age;		    /* 0 for none */
	const char *encoding;	    /* NULL to detect it */
	struct ini_section section; /* its line is 0 for a built-in source */
	bool used;
	bool optional; /* the file tests whether it exists, so a failure is no warning */

	enum kiosk_value_state state;
	struct field_tree fields; /* of the last good sample, whatever the state */
	/* NULL, or for a wildcard the list of its topics' fields, each named by its topic. */
	const struct kiosk_field *topics;
	unsigned samples; /* so far, for graphs; retries that fail do not count */

	struct source_host *host; /* NULL until the first refresh */
	bool in_refresh;
	nsec_t started; /* the latest sample */
	nsec_t due;	/* the next; NEVER while one is under way */
	nsec_t planned; /* the next if there were no retries */
	nsec_t retry_delay;
	nsec_t expires;
	bool invalidated; /* while a sample was under way */

	nsec_t quiet_until, failing_since;
	bool failure_logged;
};

struct source_kind {
	const char *name;
	size_t size;		       /* of its structure, which begins with the source */
	const struct schema_key *keys; /* of its section, at offsets in that */
	/*
	 * Checks and prepares what the keys have given, and starts nothing. `earlier` lists
	 * the sources that have been read. Returns false if the source cannot even be released.
	 */
	bool (*set_up)(struct kiosk_source *source, struct kiosk_loader *loader,
		       struct kiosk_source *earlier);
	/* Gives a result, now or later, and then calls source_schedule() or sets `due`. */
	void (*sample)(struct kiosk_source *source, struct kiosk_tick *tick);
	/* Ends what `sample` left running. Optional. */
	void (*stop)(struct kiosk_source *source);
	/* At a reload, takes what is worth keeping from the same section's old source. Optional. */
	void (*inherit)(struct kiosk_source *source, struct kiosk_source *old);
	/* Values arrive by themselves, so it is refreshed in every update. */
	bool continuous;
	/* What it reads may well not exist, as with a sensor, a disk or a file. */
	bool may_be_absent;
	/* Further keys of its section, which `set_up` has another module read. Optional. */
	const struct schema_key *shared_keys;
};

/* The kinds that have a section. */
extern const struct source_kind command_source_kind, stream_source_kind, file_source_kind,
	mqtt_source_kind, http_source_kind;

/* Requests another update, no later than `when`. */
void tick_wake_by(struct kiosk_tick *tick, nsec_t when);

/* The next moment at which the wall clock reads a multiple of `interval`. */
nsec_t tick_next_multiple(const struct kiosk_tick *tick, nsec_t interval);

/* For those who use sources. */

/* Reads a [KIND NAME] section. `earlier` lists those read before it. NULL after a report. */
struct kiosk_source *source_read(struct kiosk_loader *loader, const struct source_kind *kind,
				 const struct ini_section *section, const char *name,
				 struct kiosk_source *earlier);

/* The source in the list that reads just this, which is added if new. NULL after a report. */
struct kiosk_source *source_use_builtin(struct kiosk_loader *loader, struct kiosk_source **list,
					const struct source_kind *kind, const char *name,
					const char *argument, nsec_t interval);

/* The source in a list whose section has that name, in any letter case, or NULL. */
struct kiosk_source *source_find_section(struct kiosk_source *list, const char *name);

void source_append(struct kiosk_source **list, struct kiosk_source *source);

/* At a reload, lets each source whose section is unchanged inherit from the old one. */
void sources_inherit(struct kiosk_source *list, struct kiosk_source *old_list);

/* Begins each update: runs the continuous sources, and notices a clock step or a suspend. */
void sources_update(struct kiosk_source *list, struct kiosk_tick *tick);

/* Samples the source if that is due, and fails it if it is older than its MaxAge. */
void source_refresh(struct kiosk_source *source, struct kiosk_tick *tick);

/* Makes a new sample due, since what the source measures may have changed. */
void source_invalidate(struct kiosk_source *source);

/* Stops the source and frees what it holds, but not the structure. */
void source_release(struct kiosk_source *source);

/* For the kinds. */

/* Allocates the kind's structure, and borrows the strings. NULL after a report. */
struct kiosk_source *source_new(struct kiosk_loader *loader, const struct source_kind *kind,
				const char *name, const char *argument);

/* Warns of a MaxAge that would run out between any two samples. */
void source_check_interval(const struct kiosk_source *source);

nsec_t source_now(const struct kiosk_source *source);

/* Each stores a new sample: a tree that it takes over, clean UTF-8, or bytes to be cleaned. */
void source_set_fields(struct kiosk_source *source, struct field_tree *fields);
void source_set_text(struct kiosk_source *source, const char *text);
void source_set_data(struct kiosk_source *source, const char *bytes, size_t length);

/* Counts the last good sample as a new one. */
void source_renew(struct kiosk_source *source);

/* For `inherit`: takes over the old source's value, state and age. */
void source_take_over(struct kiosk_source *source, struct kiosk_source *old);

/* Logs the cause once. If the source has failed lately, that waits until the failure has lasted. */
void source_fail(struct kiosk_source *source, const char *format, ...) PRINTF_LIKE(2, 3);

/* After a result: the next sample is due at `planned`, or sooner if this one has failed. */
void source_schedule(struct kiosk_source *source, nsec_t planned);
