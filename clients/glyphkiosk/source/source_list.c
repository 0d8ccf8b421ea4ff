/* source_list.c - a file's sources: reading them, finding them, and handing them over. */
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "clients/glyphkiosk/source/source.h"

/* Less than this is jitter between the readings of two clocks. */
#define CLOCK_STEP_MIN SECOND

#define AT(member) offsetof(struct kiosk_source, member)

static const struct schema_key common_keys[] = {
	{ "MaxAge", KEY_SECONDS, AT(max_age), "0", 0, KIOSK_SECONDS_MAX, .flags = KEY_LENIENT },
	{ "TimeField", KEY_STRING, AT(time_field) },
	{ "KeepFor", KEY_SECONDS, AT(keep_for), "0", 0, KIOSK_SECONDS_MAX },
	{ "Encoding", KEY_STRING, AT(encoding) },
	{ NULL },
};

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

static struct kiosk_source *source_new(struct kiosk_loader *loader, const struct source_kind *kind,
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
	if (source->time_field && !source->max_age)
		ini_report(section->file, ini_line(section, "TimeField"), INI_MISTAKE,
			   "TimeField needs a MaxAge, which says how old the data may be");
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

void source_check_interval(struct kiosk_source *source)
{
	source->interval = MAX(source->interval, SOURCE_INTERVAL_MIN);
	if (source->max_age && source->max_age <= source->interval)
		ini_report(
			source->section.file, ini_line(&source->section, "MaxAge"), INI_WARNING,
			"MaxAge is no longer than the Interval of %g s, so %s will fail between samples",
			(double)source->interval / SECOND, source->label);
}

static bool same_entries(const struct ini_section *a, const struct ini_section *b)
{
	size_t i = 0;

	while (i < a->count && i < b->count && strcmp(a->entries[i].key, b->entries[i].key) == 0 &&
	       strcmp(a->entries[i].value, b->entries[i].value) == 0)
		i++;
	return i == a->count && i == b->count;
}

static void take_over(struct kiosk_source *source, struct kiosk_source *old)
{
	source->host = old->host;
	source->state = old->state;
	source->fields = old->fields;
	source->failure = old->failure;
	source->samples = old->samples;
	source->age = old->age;
	source->is_failing = old->is_failing;
	source->is_rejected = old->is_rejected;
	source->duration = old->duration;
	old->fields = (struct field_tree){ 0 };
	old->failure = NULL;
}

void sources_inherit(struct kiosk_source *list, struct kiosk_source *old_list)
{
	for (struct kiosk_source *source = list; source; source = source->next) {
		const struct source_kind *kind = source->kind;
		struct kiosk_source *old = source->used && source->section.line
						   ? source_find_section(old_list, source->name)
						   : NULL;
		bool is_same;

		if (!old || !old->host || old->kind != kind)
			continue;
		is_same = same_entries(&source->section, &old->section);
		if (is_same && (!kind->continuous || kind->inherit))
			take_over(source, old);
		if (kind->inherit)
			kind->inherit(source, old, is_same);
	}
}

void sources_update(struct kiosk_source *list, struct kiosk_tick *tick)
{
	nsec_t step = tick->wall - tick->now - tick->host->wall_offset;

	tick->host->wall_offset += step;
	for (struct kiosk_source *source = list; source; source = source->next) {
		if (llabs(step) >= CLOCK_STEP_MIN)
			source_invalidate(source);
		if (source->kind->continuous && source->used)
			source_refresh_unseen(source, tick);
	}
}
