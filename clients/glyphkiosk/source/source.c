/* source.c - something that is sampled from time to time, and gives named fields. */
#include "clients/glyphkiosk/source/source.h"

#include <string.h>

#include "base/log.h"

/* After one failure, another is logged only if the source has worked, or failed, for this long. */
#define QUIET_TIME (10 * 60 * SECOND)

void tick_wake_by(struct kiosk_tick *tick, nsec_t when)
{
	tick->next = MIN(tick->next, when);
}

nsec_t tick_next_multiple(const struct kiosk_tick *tick, nsec_t interval)
{
	return tick->now + interval - tick->wall % interval;
}

struct kiosk_source *source_find(struct kiosk_source *list, const char *name)
{
	while (list && strcasecmp(list->name, name) != 0)
		list = list->next;
	return list;
}

void source_refresh(struct kiosk_source *source, struct kiosk_tick *tick)
{
	if (tick->now >= source->due)
		source->kind->sample(source, tick);
	tick_wake_by(tick, source->due);
}

void source_release(struct kiosk_source *source)
{
	if (source->kind->stop)
		source->kind->stop(source);
	pool_release(&source->fields.pool);
}

static void report(const struct kiosk_source *source, enum log_level level, const char *message)
{
	log_write(source->optional ? LEVEL_INFO : level, "{%s%s%s}: %s", source->name,
		  *source->argument ? " " : "", source->argument, message);
}

void source_set_fields(struct kiosk_source *source, struct field_tree *fields, nsec_t now)
{
	pool_release(&source->fields.pool);
	source->fields = *fields;
	if (fields->out_of_memory) {
		source_fail(source, "out of memory", now);
		return;
	}
	if (source->failure_logged)
		report(source, LEVEL_NOTICE, "works again");
	source->failure_logged = false;
	source->state = VALUE_KNOWN;
	source->samples++;
}

void source_set_text(struct kiosk_source *source, const char *text, size_t length, nsec_t now)
{
	struct field_tree fields = { 0 };

	field_set_text(&fields, text, length);
	source_set_fields(source, &fields, now);
}

void source_fail(struct kiosk_source *source, const char *cause, nsec_t now)
{
	if (source->state != VALUE_FAILED)
		source->failing_since = now;
	if (!source->failure_logged &&
	    (now >= source->quiet_until || now - source->failing_since >= QUIET_TIME)) {
		report(source, LEVEL_WARNING, cause);
		source->failure_logged = true;
	}
	source->quiet_until = now + QUIET_TIME;
	source->state = VALUE_FAILED;
	source->samples++;
}
