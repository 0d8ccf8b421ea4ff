/* source_list.c - a file's sources: reading them, finding them, and handing them over. */
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/encoding.h"
#include "clients/glyphkiosk/common/name_index.h"
#include "clients/glyphkiosk/io/filter_worker.h"
#include "clients/glyphkiosk/source/source.h"

/* Less than this is jitter between the readings of two clocks. */
#define CLOCK_STEP_MIN SECOND

#define AT(member) offsetof(struct kiosk_source, member)

static const struct schema_key common_keys[] = {
	{ "MaxAge", KEY_SECONDS, AT(max_age), "0", 0, KIOSK_SECONDS_MAX, .flags = KEY_LENIENT },
	{ "TimeField", KEY_STRING, AT(time_field) },
	{ "KeepFor", KEY_SECONDS, AT(keep_for), "0", 0, KIOSK_SECONDS_MAX },
	{ "Encoding", KEY_STRING, AT(encoding) },
	{ "Filter", KEY_UNUSED },
	{ NULL },
};

struct source_index {
	struct name_index sections, builtins;
	struct kiosk_source *last;
};

struct kiosk_source *source_find_section(struct kiosk_source *list, const char *name)
{
	return list ? name_index_find(&list->index->sections, name) : NULL;
}

/* What tells one built-in source from another. */
static char *builtin_key(char key[PATH_MAX], const char *name, const char *argument,
			 nsec_t interval)
{
	snprintf(key, PATH_MAX, "%" PRId64 " %s %s", interval, name, argument);
	return key;
}

static struct kiosk_source *find_builtin(struct kiosk_source *list, const char *name,
					 const char *argument, nsec_t interval)
{
	char key[PATH_MAX];

	builtin_key(key, name, argument, interval);
	return list ? name_index_find(&list->index->builtins, key) : NULL;
}

void source_append(struct kiosk_loader *loader, struct kiosk_source **list,
		   struct kiosk_source *source)
{
	struct source_index *index = *list ? (*list)->index : loader_alloc(loader, sizeof(*index));
	const char *name = source->name;
	char key[PATH_MAX];

	if (!index)
		return;
	if (!*list) {
		index->builtins.is_exact = true;
		source->index = index;
	}
	*(*list ? &index->last->next : list) = source;
	index->last = source;
	if (!source->section.line)
		name = loader_format(loader, "%s",
				     builtin_key(key, name, source->argument, source->interval));
	if (!name_index_add(source->section.line ? &index->sections : &index->builtins,
			    &loader->pool, name, source))
		loader_fail(loader, "out of memory");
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
	struct kiosk_source *source = find_builtin(*list, name, argument, interval);

	if (!source && (source = source_new(loader, kind, name, argument))) {
		source->interval = interval;
		source_append(loader, list, source);
	}
	return source;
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
	if (!kind->set_up(source, loader, earlier))
		return NULL;
	source_set_up_filter(source, loader);
	return source;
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
	source->is_absent = old->is_absent;
	source->is_rejected = old->is_rejected;
	source->duration = old->duration;
	old->fields = (struct field_tree){ 0 };
	old->failure = NULL;
	filter_worker_hand_over(old->filter, old, source->filter, source);
}

void sources_inherit(struct kiosk_source *list, struct kiosk_source *old_list)
{
	for (struct kiosk_source *source = list; source; source = source->next) {
		const struct source_kind *kind = source->kind;
		struct kiosk_source *old =
			source->section.line ? source_find_section(old_list, source->name)
					     : find_builtin(old_list, source->name,
							    source->argument, source->interval);
		bool is_same;

		if (!source->used || !old || !old->host || old->kind != kind)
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
