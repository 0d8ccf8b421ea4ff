/* source.c - something that is sampled from time to time, and gives named fields. */
#include "clients/glyphkiosk/source/source.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/encoding.h"

/* After one failure, another is logged only if the source has worked, or failed, for this long. */
#define QUIET_TIME (10 * 60 * SECOND)

#define RETRY_FIRST SECOND
#define RETRY_LAST  (60 * SECOND)

/* The least time between two samples that are forced. Rates need this much to be usable. */
#define INVALIDATE_GAP (250 * MILLISECOND)

/* Less than this is jitter between the readings of two clocks. */
#define CLOCK_STEP_MIN SECOND

#define AT(member) offsetof(struct kiosk_source, member)

static const struct schema_key common_keys[] = {
	{ "MaxAge", KEY_SECONDS, AT(max_age), "0", 0, KIOSK_SECONDS_MAX, .flags = KEY_LENIENT },
	{ "Encoding", KEY_STRING, AT(encoding) },
	{ NULL },
};

void tick_wake_by(struct kiosk_tick *tick, nsec_t when)
{
	tick->next = MIN(tick->next, when);
}

nsec_t tick_next_multiple(const struct kiosk_tick *tick, nsec_t interval)
{
	return tick->now + interval - tick->wall % interval;
}

struct kiosk_source *source_find_section(struct kiosk_source *list, const char *name)
{
	while (list && (!list->section.line || !*name || strcasecmp(list->name, name) != 0))
		list = list->next;
	return list;
}

void source_append(struct kiosk_source **list, struct kiosk_source *source)
{
	while (*list)
		list = &(*list)->next;
	*list = source;
}

struct kiosk_source *source_new(struct kiosk_loader *loader, const struct source_kind *kind,
				const char *name, const char *argument)
{
	struct kiosk_source *source = loader_alloc(loader, kind->size);

	if (!source)
		return NULL;
	*source = (struct kiosk_source){ .kind = kind, .name = name, .argument = argument };
	source->label = loader_format(loader, "{%s%s%s}", name, *argument ? " " : "", argument);
	return source;
}

struct kiosk_source *source_use_builtin(struct kiosk_loader *loader, struct kiosk_source **list,
					const struct source_kind *kind, const char *name,
					const char *argument, nsec_t interval)
{
	for (; *list; list = &(*list)->next)
		if (!(*list)->section.line && strcmp((*list)->name, name) == 0 &&
		    strcmp((*list)->argument, argument) == 0 && (*list)->interval == interval)
			return *list;
	*list = source_new(loader, kind, name, argument);
	if (*list)
		(*list)->interval = interval;
	return *list;
}

static void read_keys(struct kiosk_source *source, const struct ini_section *section)
{
	const struct schema_key *keys = source->kind->keys;

	schema_read_part(keys, section, source);
	schema_read_part(common_keys, section, source);
	schema_report_unknown(
		(const struct schema_key *[]){ keys, common_keys, source->kind->shared_keys, NULL },
		section);
	if (!source->encoding || encoding_is_known(source->encoding))
		return;
	ini_report(
		section->file, ini_line(section, "Encoding"), INI_MISTAKE,
		"Encoding cannot be \"%s\": it must be one that \"iconv -l\" lists, such as CP1251",
		source->encoding);
	source->encoding = NULL;
}

struct kiosk_source *source_read(struct kiosk_loader *loader, const struct source_kind *kind,
				 const struct ini_section *section, const char *name,
				 struct kiosk_source *earlier)
{
	struct kiosk_source *source = source_new(loader, kind, name, "");

	if (!source)
		return NULL;
	source->section = *section;
	read_keys(source, section);
	return kind->set_up(source, loader, earlier) ? source : NULL;
}

void source_check_interval(const struct kiosk_source *source)
{
	if (source->max_age && source->max_age <= source->interval)
		ini_report(
			source->section.file, ini_line(&source->section, "MaxAge"), INI_WARNING,
			"MaxAge is no longer than the Interval of %g s, so %s will fail between samples",
			(double)source->interval / SECOND, source->label);
}

nsec_t source_now(const struct kiosk_source *source)
{
	return source->host->clock->now(source->host->clock);
}

static void announce_change(const struct kiosk_source *source)
{
	if (!source->in_refresh)
		source->host->changed(source->host->context);
}

static void report(const struct kiosk_source *source, enum log_level level, const char *message)
{
	log_write(source->optional ? LEVEL_INFO : level, "%s: %s", source->label, message);
}

static void restart_age(struct kiosk_source *source)
{
	source->expires = source->max_age ? source_now(source) + source->max_age : NEVER;
}

void source_renew(struct kiosk_source *source)
{
	source->samples++;
	restart_age(source);
	if (source->failure_logged)
		report(source, LEVEL_NOTICE, "works again");
	source->failure_logged = false;
	source->retry_delay = 0;
	source->state = VALUE_KNOWN;
	announce_change(source);
}

void source_take_over(struct kiosk_source *source, struct kiosk_source *old)
{
	source->host = old->host;
	source->state = old->state;
	source->expires = old->expires;
	source->samples = old->samples;
	source->fields = old->fields;
	old->fields = (struct field_tree){ 0 };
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

void source_set_text(struct kiosk_source *source, const char *text)
{
	const struct kiosk_field *old = &source->fields.root;
	struct field_tree fields = { 0 };
	size_t length = strlen(text);

	while (length > 0 && (unsigned char)text[length - 1] <= ' ')
		length--;
	/* The same text need not be parsed again. */
	if (old->text && old->length == length && memcmp(old->text, text, length) == 0) {
		source_renew(source);
		return;
	}
	field_set_text(&fields, &fields.root, text, length);
	source_set_fields(source, &fields);
}

void source_set_data(struct kiosk_source *source, const char *bytes, size_t length)
{
	char *text = encoding_clean_data(bytes, length, source->encoding);

	if (text)
		source_set_text(source, text);
	else
		source_fail(source, "out of memory");
	free(text);
}

void source_fail(struct kiosk_source *source, const char *format, ...)
{
	nsec_t now = source_now(source);
	char cause[1024];
	va_list arguments;

	if (source->state != VALUE_FAILED)
		source->failing_since = now;
	if (!source->failure_logged &&
	    (now >= source->quiet_until || now - source->failing_since >= QUIET_TIME)) {
		va_start(arguments, format);
		vsnprintf(cause, sizeof(cause), format, arguments);
		va_end(arguments);
		report(source, LEVEL_WARNING, cause);
		source->failure_logged = true;
	}
	source->quiet_until = now + QUIET_TIME;
	source->samples += source->state != VALUE_FAILED || source->started >= source->planned;
	source->state = VALUE_FAILED;
	announce_change(source);
}

void source_schedule(struct kiosk_source *source, nsec_t planned)
{
	if (source->state != VALUE_FAILED || source->started >= source->planned)
		source->planned = planned;
	source->due = source->planned;
	if (source->state == VALUE_FAILED) {
		source->retry_delay = CLAMP(2 * source->retry_delay, RETRY_FIRST, RETRY_LAST);
		source->due = MIN(source->due, source_now(source) + source->retry_delay);
	}
	if (source->invalidated)
		source_invalidate(source);
}

void source_invalidate(struct kiosk_source *source)
{
	if (source->kind->continuous || !source->host)
		return;
	source->invalidated = source->due == NEVER;
	if (!source->invalidated)
		source->due = MIN(source->due, source->started + INVALIDATE_GAP);
	announce_change(source);
}

static void expire(struct kiosk_source *source)
{
	/* It is old only because nothing showed it, so it gets the time for a new sample. */
	if (!source->kind->continuous && source->due < source->expires) {
		source->state = VALUE_PENDING;
		restart_age(source);
		return;
	}
	source_fail(source, "nothing new within its MaxAge of %g s",
		    (double)source->max_age / SECOND);
	source_invalidate(source);
}

void source_refresh(struct kiosk_source *source, struct kiosk_tick *tick)
{
	if (!source->host) {
		source->host = tick->host;
		restart_age(source);
	}
	source->in_refresh = true;
	if (source->state != VALUE_FAILED && tick->now >= source->expires)
		expire(source);
	if (tick->now >= source->due) {
		source->started = tick->now;
		source->due = NEVER;
		source->kind->sample(source, tick);
	}
	source->in_refresh = false;
	tick_wake_by(tick, source->due);
	if (source->state != VALUE_FAILED)
		tick_wake_by(tick, source->expires);
}

static bool same_entries(const struct ini_section *a, const struct ini_section *b)
{
	size_t i = 0;

	while (i < a->count && i < b->count && strcmp(a->entries[i].key, b->entries[i].key) == 0 &&
	       strcmp(a->entries[i].value, b->entries[i].value) == 0)
		i++;
	return i == a->count && i == b->count;
}

void sources_inherit(struct kiosk_source *list, struct kiosk_source *old_list)
{
	for (struct kiosk_source *source = list; source; source = source->next) {
		struct kiosk_source *old = source_find_section(old_list, source->name);

		if (source->used && source->kind->inherit && old && old->host &&
		    old->kind == source->kind && same_entries(&source->section, &old->section))
			source->kind->inherit(source, old);
	}
}

void sources_update(struct kiosk_source *list, struct kiosk_tick *tick)
{
	struct source_host *host = tick->host;
	nsec_t step = tick->wall - tick->now - host->wall_offset;
	nsec_t slept = tick->suspended - host->suspended;

	host->wall_offset += step;
	host->suspended += slept;
	for (struct kiosk_source *source = list; source; source = source->next) {
		if (llabs(step) >= CLOCK_STEP_MIN)
			source_invalidate(source);
		if (slept >= CLOCK_STEP_MIN && source->expires != NEVER)
			source->expires -= slept;
		if (source->kind->continuous && source->used)
			source_refresh(source, tick);
	}
}

void source_release(struct kiosk_source *source)
{
	if (source->kind->stop)
		source->kind->stop(source);
	pool_release(&source->fields.pool);
}
