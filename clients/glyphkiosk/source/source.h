/*
 * source.h - something that is sampled from time to time, and gives named fields.
 *
 * Sampling is on demand. In each update, whatever needs a source refreshes it,
 * which also says when the next update is due. So a source that no visible
 * screen or condition uses costs nothing.
 *
 * After a refresh, a value that is VALUE_KNOWN is current: it is within its MaxAge, and
 * unless it arrives by itself, within its interval, time-out and KeepFor together.
 */
#pragma once

#include "base/os/clock.h"
#include "clients/glyphkiosk/common/loader.h"
#include "clients/glyphkiosk/data/field_parse.h"

/* The least time between two samples. Rates need this much to be usable. */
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
	bool keeps_unfiltered; /* of every source, to show it */

	nsec_t wall_offset; /* of the wall clock from `clock`, as of the last update */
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
	VALUE_PENDING, /* not known yet, or out of date until a new sample comes */
	VALUE_KNOWN,
	VALUE_FAILED,
};

/* The moments by which a value is judged. A suspend moves them all back. */
struct source_age {
	nsec_t received;	/* the last good value */
	nsec_t made;		/* that value, from which MaxAge counts; or when the wait began */
	nsec_t failing_since;	/* the first failure after it */
	nsec_t date, date_seen; /* the last wall time given for a value, and when it first was */
	nsec_t suspended;	/* the tick's, as far as it has been allowed for */
};

/* The first member of each kind's own structure. */
struct kiosk_source {
	struct kiosk_source *next;
	struct source_index *index; /* of the list; only its first source has it */
	const struct source_kind *kind;
	struct kiosk_source *parent; /* the wildcard of which this is one topic, or NULL */
	const char *name;
	const char *argument;	      /* of a built-in source; "" if there is none */
	const char *label;	      /* for the log: "{disk /srv}" */
	nsec_t interval;	      /* between samples, unless the kind is continuous */
	nsec_t timeout;		      /* of a sample; 0 for none */
	nsec_t max_age, keep_for;     /* 0 for none */
	const char *time_field;	      /* the path of the field that dates a value, or NULL */
	const char *encoding;	      /* NULL to detect it */
	struct filter_worker *filter; /* or NULL; a topic borrows its parent's */
	struct ini_section section;   /* its line is 0 for a built-in source */
	bool used;
	bool optional; /* the file tests whether it exists, so a failure is no warning */

	enum kiosk_value_state state;
	struct field_tree fields; /* of the last good sample, whatever the state */
	/* NULL, or for a wildcard the list of its topics' fields, each named by its topic. */
	const struct kiosk_field *topics;
	char *unfiltered; /* the filter's last input, or NULL */
	char *failure;	  /* the cause of the last one, or NULL */
	unsigned samples; /* so far, for graphs; retries that fail do not count */

	struct source_age age;
	bool keeps_age;	   /* the kind has seen to the age of the next value */
	bool is_failing;   /* though the last good value may still stand in */
	bool is_absent;	   /* only because its file, sensor, disk or interface does not exist */
	bool is_rejected;  /* the last data gave no value, so the same again would not */
	bool is_withdrawn; /* see source_withdraw() */
	bool is_shown;	   /* a screen has used it, and not only another source */

	struct source_host *host; /* NULL until the first refresh */
	bool in_refresh;
	nsec_t started;	 /* the latest sample */
	nsec_t duration; /* of the last that ended */
	nsec_t due;	 /* the next; NEVER while one is under way */
	nsec_t planned;	 /* the next if there were no retries */
	nsec_t retry_delay;
	bool needs_retry; /* the latest sample has failed */
	bool invalidated; /* while a sample was under way */

	nsec_t quiet_until;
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

	/* The rest is optional. */

	/* Ends what `sample` left running. */
	void (*stop)(struct kiosk_source *source);
	/* Begins each refresh, to refresh the sources from which this one is built. */
	void (*follow)(struct kiosk_source *source, struct kiosk_tick *tick);
	/* Its state or its fields have changed. */
	void (*changed)(struct kiosk_source *source);
	/* Its filter has passed over some data. This may release the source. */
	void (*ignored)(struct kiosk_source *source);
	/*
	 * At a reload, takes what else is worth keeping from the old source of that name. The value
	 * has been taken over if the section is the same; by a continuous kind, only with this.
	 */
	void (*inherit)(struct kiosk_source *source, struct kiosk_source *old, bool is_same);
	/* Further keys of its section, which `set_up` has another module read. */
	const struct schema_key *shared_keys;
	/* Values arrive by themselves, so it is refreshed in every update. */
	bool continuous;
	/* What it reads may well not exist, as with a sensor, a disk or a file. */
	bool may_be_absent;
};

/* The kinds that have a section. */
extern const struct source_kind command_source_kind, stream_source_kind, file_source_kind,
	mqtt_source_kind, http_source_kind;

/* Requests another update, no later than `when`. */
void tick_wake_by(struct kiosk_tick *tick, nsec_t when);

/* The next moment at which the wall clock reads a multiple of `interval`. */
nsec_t tick_next_multiple(const struct kiosk_tick *tick, nsec_t interval);

/* source_list.c: making sources, and what is done to all of a file's. */

/* Reads a [KIND NAME] section. `earlier` lists those read before it. NULL after a report. */
struct kiosk_source *source_read(struct kiosk_loader *loader, const struct source_kind *kind,
				 const struct ini_section *section, const char *name,
				 struct kiosk_source *earlier);

/* The source in the list that reads just this, which is added if new. NULL after a report. */
struct kiosk_source *source_use_builtin(struct kiosk_loader *loader, struct kiosk_source **list,
					const struct source_kind *kind, const char *name,
					const char *argument, nsec_t interval);

/* For `set_up`: raises an Interval to the least, and warns of a MaxAge that is no longer. */
void source_check_interval(struct kiosk_source *source);

/* The source in a list whose section has that name, in any letter case, or NULL. */
struct kiosk_source *source_find_section(struct kiosk_source *list, const char *name);

void source_append(struct kiosk_loader *loader, struct kiosk_source **list,
		   struct kiosk_source *source);

/* At a reload, gives each source that is the same its old value, state and age. */
void sources_inherit(struct kiosk_source *list, struct kiosk_source *old_list);

/* Begins each update: runs the continuous sources, and notices a clock step or a suspend. */
void sources_update(struct kiosk_source *list, struct kiosk_tick *tick);

/* source.c, for those who use a source. */

/* Samples the source if that is due, and takes away a value that is no longer current. */
void source_refresh(struct kiosk_source *source, struct kiosk_tick *tick);

/* The same for a use that no screen shows, such as another source's. */
void source_refresh_unseen(struct kiosk_source *source, struct kiosk_tick *tick);

/* Makes the value current by the time that a screen's turn begins, and samples no earlier. */
void source_prepare(struct kiosk_source *source, struct kiosk_tick *tick, nsec_t turn);

/* Makes a new sample due, since what the source measures may have changed. */
void source_invalidate(struct kiosk_source *source);

/* Stops the source and frees what it holds, but not the structure. */
void source_release(struct kiosk_source *source);

/* source_data.c, for the kinds. */

/* For source_read(): compiles the section's Filter, if it has one, and reports its mistakes. */
void source_set_up_filter(struct kiosk_source *source, struct kiosk_loader *loader);

/*
 * Returns bytes as clean UTF-8, to be freed; or fails the source and returns NULL. `charset` is
 * what their sender calls them, or NULL. It counts only if the section has no Encoding.
 */
char *source_decode(struct kiosk_source *source, const char *bytes, size_t length,
		    const char *charset);

/* Each gives a sample's data: clean UTF-8, or bytes. The state may change only later. */
void source_set_text(struct kiosk_source *source, const char *text);
void source_set_data(struct kiosk_source *source, const char *bytes, size_t length);

/* Stores a text as the new value, past any filter. */
void source_store_text(struct kiosk_source *source, const char *text);

/* The data is the same as last time. A filter still gets it, since it may look at the clock. */
void source_set_same(struct kiosk_source *source);

/* source.c, for the kinds. */

nsec_t source_now(const struct kiosk_source *source);

/* Stores a tree as the new value, and takes it over. */
void source_set_fields(struct kiosk_source *source, struct field_tree *fields);

/* Counts the stored value as a new one. */
void source_renew(struct kiosk_source *source);

/*
 * Says when the next value was made, by the wall clock. One from the future is as old as the
 * first sight of its date. Returns whether that is within the MaxAge.
 */
bool source_set_date(struct kiosk_source *source, double seconds);

/*
 * The sample has failed, and is retried early. The last good value stands in for its KeepFor.
 * Logs the cause once; if the source has failed lately, only when the failure has lasted.
 */
void source_fail(struct kiosk_source *source, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same for data that came but gives no value. Asking again early would not help. */
void source_reject(struct kiosk_source *source, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same for the filter's own failure, which lets newer data go on through it. */
void source_fail_filter(struct kiosk_source *source, const char *what, const char *detail);

/* The same for a failure that the source's parent has logged. */
void source_fail_with_parent(struct kiosk_source *source);

/* The value belongs to inputs that have changed, so it is taken away until a new one comes. */
void source_withdraw(struct kiosk_source *source);

/* After a result: the next sample is due at `planned`, or sooner if this one has failed. */
void source_schedule(struct kiosk_source *source, nsec_t planned);
