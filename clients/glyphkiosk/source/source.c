/* source.c - one source: when it is sampled, and for how long its value stands. */
#include "clients/glyphkiosk/source/source.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/io/filter_worker.h"

/* After one failure, another is logged only if the source has worked, or failed, for this long. */
#define QUIET_TIME (10 * 60 * SECOND)

#define RETRY_FIRST SECOND
#define RETRY_LAST  (60 * SECOND)

/* How late a sample without a time-out may start, before the old value is taken away. */
#define LATE_START_MAX (10 * SECOND)

/* Before a turn, besides the time that a sample takes: enough for the two that a rate needs. */
#define PREPARE_TIME SECOND

/* In the year 2242, as far as nanoseconds reach with room to spare. */
#define DATE_MAX 0x1p33

#define CAUSE_SIZE 1024

void tick_wake_by(struct kiosk_tick *tick, nsec_t when)
{
	tick->next = MIN(tick->next, when);
}

nsec_t tick_next_multiple(const struct kiosk_tick *tick, nsec_t interval)
{
	return tick->now + interval - tick->wall % interval;
}

nsec_t source_now(const struct kiosk_source *source)
{
	return source->host->clock->now(source->host->clock);
}

static void announce_change(struct kiosk_source *source)
{
	if (source->kind->changed)
		source->kind->changed(source);
	if (!source->in_refresh)
		source->host->changed(source->host->context);
}

static void report(const struct kiosk_source *source, enum log_level level, const char *message)
{
	log_write(source->optional ? LEVEL_INFO : level, "%s: %s", source->label, message);
}

static nsec_t expiry(const struct kiosk_source *source)
{
	return source->max_age ? source->age.made + source->max_age : NEVER;
}

/* When a good value must go, whatever its MaxAge. */
static nsec_t value_end(const struct kiosk_source *source)
{
	nsec_t end = source->is_failing ? source->age.failing_since + source->keep_for : NEVER;
	nsec_t overdue = source->age.received + source->interval + source->keep_for +
			 (source->timeout ? source->timeout : LATE_START_MAX);

	if (source->kind->continuous || (!source->timeout && source->started < overdue))
		return end;
	return MIN(end, overdue);
}

static void start_failing(struct kiosk_source *source, const char *cause, bool may_keep)
{
	nsec_t now = source_now(source);

	if (!source->is_failing)
		source->age.failing_since = now;
	source->samples += !source->is_failing || source->started >= source->planned;
	source->is_failing = true;
	source->is_withdrawn = source->is_absent = false;
	if (!may_keep || source->state != VALUE_KNOWN || now >= value_end(source))
		source->state = VALUE_FAILED;
	free(source->failure);
	source->failure = cause ? strdup(cause) : NULL;
	announce_change(source);
}

static void fail_and_log(struct kiosk_source *source, const char *cause, bool may_keep)
{
	nsec_t now = source_now(source);
	bool has_lasted = source->is_failing && now - source->age.failing_since >= QUIET_TIME;

	if (!source->failure_logged && (now >= source->quiet_until || has_lasted)) {
		report(source, LEVEL_WARNING, cause);
		source->failure_logged = true;
	}
	source->quiet_until = now + QUIET_TIME;
	start_failing(source, cause, may_keep);
}

void source_fail(struct kiosk_source *source, const char *format, ...)
{
	char cause[CAUSE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	source->needs_retry = true;
	filter_worker_cancel(source->filter, source);
	fail_and_log(source, cause, true);
}

void source_reject(struct kiosk_source *source, const char *format, ...)
{
	char cause[CAUSE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	source->is_rejected = true;
	filter_worker_cancel(source->filter, source);
	fail_and_log(source, cause, true);
}

void source_fail_filter(struct kiosk_source *source, const char *what, const char *detail)
{
	char cause[CAUSE_SIZE];

	snprintf(cause, sizeof(cause), "its Filter %s%s", what, detail);
	source->is_rejected = true;
	fail_and_log(source, cause, true);
}

void source_fail_with_parent(struct kiosk_source *source)
{
	filter_worker_cancel(source->filter, source);
	start_failing(source, source->parent->failure, true);
}

static void fail_for_age(struct kiosk_source *source)
{
	char cause[CAUSE_SIZE];

	if (source->time_field && source->age.date_seen)
		snprintf(cause, sizeof(cause),
			 "by its %s, the data is older than its MaxAge of %g s", source->time_field,
			 (double)source->max_age / SECOND);
	else
		snprintf(cause, sizeof(cause), "nothing new within its MaxAge of %g s",
			 (double)source->max_age / SECOND);
	fail_and_log(source, cause, false);
}

bool source_set_date(struct kiosk_source *source, double seconds)
{
	struct source_age *age = &source->age;
	nsec_t date = (nsec_t)(CLAMP(seconds, 0, DATE_MAX) * SECOND);
	nsec_t now = source_now(source);

	if (date != age->date || !age->date_seen)
		age->date_seen = now;
	age->date = date;
	age->made = MIN(date - source->host->wall_offset, age->date_seen);
	source->keeps_age = true;
	return now < expiry(source);
}

/* Returns false if the source has failed. */
static bool date_by_field(struct kiosk_source *source)
{
	time_t wall = (time_t)((source_now(source) + source->host->wall_offset) / SECOND);
	char problem[CAUSE_SIZE / 2] = "it is not a single value";
	char cause[CAUSE_SIZE];
	const struct kiosk_field *field =
		field_pick(&source->fields, NULL, source->time_field, problem, sizeof(problem));

	if (field && field->text) {
		double seconds;
		const char *wrong = timestamp_read(field->text, field->length, wall, -1, &seconds);

		if (!wrong) {
			source_set_date(source, seconds);
			return true;
		}
		snprintf(problem, sizeof(problem), "\"%.40s\" %s", field->text, wrong);
	}
	snprintf(cause, sizeof(cause), "its TimeField %s gives no time: %s", source->time_field,
		 problem);
	fail_and_log(source, cause, false);
	return false;
}

void source_renew(struct kiosk_source *source)
{
	nsec_t now = source_now(source);

	source->is_rejected = false;
	if (source->time_field && !date_by_field(source))
		return;
	if (!source->keeps_age)
		source->age.made = now;
	if (now >= expiry(source)) {
		fail_for_age(source);
		return;
	}
	if (source->failure_logged)
		report(source, LEVEL_NOTICE, "works again");
	source->failure_logged = source->is_failing = source->is_withdrawn = false;
	source->age.received = now;
	source->samples++;
	source->state = VALUE_KNOWN;
	announce_change(source);
}

void source_set_fields(struct kiosk_source *source, struct field_tree *fields)
{
	if (fields->out_of_memory) {
		pool_release(&fields->pool);
		source_fail(source, "out of memory");
		return;
	}
	pool_release(&source->fields.pool);
	source->fields = *fields;
	source_renew(source);
}

void source_schedule(struct kiosk_source *source, nsec_t planned)
{
	nsec_t now = source_now(source);

	if (!source->needs_retry || source->started >= source->planned)
		source->planned = planned;
	source->retry_delay =
		source->needs_retry ? CLAMP(2 * source->retry_delay, RETRY_FIRST, RETRY_LAST) : 0;
	source->due = MIN(source->planned, source->needs_retry ? now + source->retry_delay : NEVER);
	source->duration = now - source->started;
	if (source->invalidated)
		source_invalidate(source);
}

void source_invalidate(struct kiosk_source *source)
{
	if (source->kind->continuous || !source->host)
		return;
	source->invalidated = source->due == NEVER;
	if (!source->invalidated)
		source->due = MIN(source->due, source->started + SOURCE_INTERVAL_MIN);
	announce_change(source);
}

static void end_value(struct kiosk_source *source)
{
	source->state = source->is_failing ? VALUE_FAILED : VALUE_PENDING;
	announce_change(source);
}

void source_withdraw(struct kiosk_source *source)
{
	filter_worker_cancel(source->filter, source);
	if (source->state != VALUE_KNOWN)
		return;
	source->is_withdrawn = !source->is_failing;
	end_value(source);
	source_invalidate(source);
}

static void expire(struct kiosk_source *source)
{
	/* It is old only because nothing showed it, so it gets the time for a new sample. */
	if (!source->kind->continuous && source->due < expiry(source)) {
		source->age.made = source_now(source);
		end_value(source);
		return;
	}
	fail_for_age(source);
	source_invalidate(source);
}

static void allow_for_suspend(struct source_age *age, nsec_t suspended)
{
	nsec_t slept = suspended - age->suspended;

	/* Less is jitter between the readings of two clocks. */
	if (slept < SECOND)
		return;
	age->suspended = suspended;
	age->received -= slept;
	age->made -= slept;
	age->failing_since -= slept;
	if (age->date_seen)
		age->date_seen -= slept;
}

void source_refresh_unseen(struct kiosk_source *source, struct kiosk_tick *tick)
{
	if (!source->host) {
		source->host = tick->host;
		source->age =
			(struct source_age){ .made = tick->now, .suspended = tick->suspended };
	}
	/* Only sources_update() follows the wall clock, and --sample does without that. */
	if (!tick->host->wall_offset)
		tick->host->wall_offset = tick->wall - tick->now;
	source->in_refresh = true;
	allow_for_suspend(&source->age, tick->suspended);
	if (source->kind->follow)
		source->kind->follow(source, tick);
	if (source->state != VALUE_FAILED && tick->now >= expiry(source))
		expire(source);
	if (tick->now >= source->due) {
		source->started = tick->now;
		source->due = NEVER;
		source->needs_retry = source->invalidated = false;
		source->kind->sample(source, tick);
	}
	if (source->state == VALUE_KNOWN && tick->now >= value_end(source))
		end_value(source);
	source->in_refresh = false;

	tick_wake_by(tick, source->due);
	if (source->state != VALUE_FAILED)
		tick_wake_by(tick, expiry(source));
	if (source->state == VALUE_KNOWN)
		tick_wake_by(tick, value_end(source));
}

void source_refresh(struct kiosk_source *source, struct kiosk_tick *tick)
{
	source->is_shown = true;
	source_refresh_unseen(source, tick);
}

void source_prepare(struct kiosk_source *source, struct kiosk_tick *tick, nsec_t turn)
{
	nsec_t start = turn - PREPARE_TIME - (source->samples ? source->duration : source->timeout);

	if (tick->now < start)
		tick_wake_by(tick, start);
	else
		source_refresh(source, tick);
}

void source_release(struct kiosk_source *source)
{
	if (source->kind->stop)
		source->kind->stop(source);
	if (source->parent)
		filter_worker_cancel(source->filter, source);
	else
		filter_worker_free(source->filter);
	pool_release(&source->fields.pool);
	free(source->unfiltered);
	free(source->failure);
}
