/* schema.c - fills a structure from an INI section, as a table of keys directs. */
#include "base/config/schema.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "base/text/number.h"
#include "base/text/spelling.h"

static bool key_matches(const struct schema_key *key, const char *name)
{
	size_t length = strlen(key->name);

	if (key->name[length - 1] == '*')
		return strncasecmp(key->name, name, length - 1) == 0;
	return strcasecmp(key->name, name) == 0;
}

const struct schema_key *schema_find(const struct schema_key *keys, const char *name)
{
	for (; keys->name; keys++)
		if (key_matches(keys, name))
			return keys;
	return NULL;
}

static void report_unknown(const struct schema_key *const *tables,
			   const struct ini_section *section, const struct ini_entry *entry)
{
	const char *home = ini_section_of(section->file, entry->key);
	struct spelling spelling = { .word = entry->key };

	for (; *tables; tables++) {
		if (schema_find(*tables, entry->key))
			return;
		for (const struct schema_key *key = *tables; key->name; key++)
			spelling_offer(&spelling, key->name);
	}
	if (home && strcasecmp(home, section->name) != 0)
		ini_report(section->file, entry->line, INI_MISTAKE,
			   "[%s] has no key \"%s\", so the line is ignored; it belongs in [%s]",
			   section->name, entry->key, home);
	else
		ini_report(section->file, entry->line, INI_MISTAKE,
			   "[%s] has no key \"%s\", so the line is ignored%s", section->name,
			   entry->key, spelling_hint(&spelling));
}

void schema_report_unknown(const struct schema_key *const *tables,
			   const struct ini_section *section)
{
	for (size_t i = 0; i < section->count; i++)
		report_unknown(tables, section, &section->entries[i]);
}

/* A number or a choice that was cut short would be a wrong value, but text is any text. */
static void warn_if_cut(const struct schema_key *key, const struct ini_section *section,
			const struct ini_entry *entry)
{
	if (entry->maybe_cut &&
	    (key->type == KEY_STRING || key->type == KEY_LIST || key->type == KEY_CUSTOM))
		ini_report(section->file, entry->line, INI_WARNING,
			   "%s ends at the %c, which begins a comment; if the rest belongs to it, "
			   "put the whole value in double quotes",
			   key->name, entry->ends_at_semicolon ? ';' : '#');
}

/* They are text to LCDd too, which then goes on with a default. */
static void warn_if_single_quoted(const struct schema_key *key, const struct ini_section *section,
				  const struct ini_entry *entry)
{
	if (entry->in_single_quotes && key->type != KEY_UNUSED)
		ini_report(
			section->file, entry->line, INI_WARNING,
			"the single quotes count as part of %s; remove them, or use double quotes",
			key->name);
}

static void warn_if_unlikely(const struct schema_key *key, const struct ini_section *section,
			     const struct ini_entry *entry, const void *member)
{
	const char *advice = key->type == KEY_CUSTOM && key->syntax->check
				     ? key->syntax->check(entry->value)
				     : NULL;
	char meaning[KEY_TEXT_SIZE] = "";

	if (!advice)
		return;
	key->syntax->format(member, meaning);
	ini_report(section->file, entry->line, INI_WARNING, "%s=%s means %s; %s", key->name,
		   entry->value, meaning, advice);
}

/* Sets the limit nearer to a number that is out of range. Returns false if it is no number. */
static bool clamp_value(const struct schema_key *key, const char *value, void *member, int *limit)
{
	int64_t number;

	if (key->type == KEY_SECONDS && number_duration(value, &number) == 0) {
		*limit = number < key->min * SECOND ? key->min : key->max;
		*(nsec_t *)member = *limit * SECOND;
		return true;
	}
	if (key->type == KEY_INT && number_strict(value, &number) == 0) {
		*limit = number < key->min ? key->min : key->max;
		*(int *)member = *limit;
		return true;
	}
	return false;
}

static void read_value(const struct schema_key *key, const struct ini_section *section,
		       const struct ini_entry *entry, void *member)
{
	const struct ini_entry *first = ini_find(section, entry->key);
	char allowed[KEY_TEXT_SIZE];
	int limit;

	if (entry != first) {
		if (strcmp(entry->value, first->value) != 0)
			ini_report(section->file, entry->line, INI_WARNING,
				   "%s is set on line %u already, and the first value wins",
				   key->name, first->line);
		return;
	}
	if (key_parse(key, entry->value, member)) {
		warn_if_unlikely(key, section, entry, member);
		return;
	}

	key_describe(key, allowed);
	if (key->flags & KEY_CLAMPED && clamp_value(key, entry->value, member, &limit))
		ini_report(section->file, entry->line, INI_MISTAKE,
			   "%s cannot be \"%.200s\": it must be %s; using %d", key->name,
			   entry->value, allowed, limit);
	else if (key->flags & KEY_LENIENT)
		ini_report(section->file, entry->line, INI_MISTAKE,
			   "%s cannot be \"%.200s\": it must be %s; using %s", key->name,
			   entry->value, allowed, key->fallback ? key->fallback : "the default");
	else
		ini_report(section->file, entry->line, INI_ERROR,
			   "%s cannot be \"%.200s\": it must be %s", key->name, entry->value,
			   allowed);
}

static void read_list_item(const struct schema_key *key, const struct ini_section *section,
			   const struct ini_entry *entry, struct key_list *list)
{
	if (key->max && list->count == (size_t)key->max) {
		ini_report(section->file, entry->line,
			   key->flags & KEY_LENIENT ? INI_MISTAKE : INI_ERROR,
			   "%s may be given at most %d times", key->name, key->max);
		return;
	}
	if (!list->first)
		list->first = entry;
	list->last = entry;
	list->count++;
}

void schema_read_part(const struct schema_key *keys, const struct ini_section *section,
		      void *settings)
{
	for (const struct schema_key *key = keys; key->name; key++) {
		void *member = (char *)settings + key->offset;

		if (key->type == KEY_LIST)
			*(struct key_list *)member = (struct key_list){ 0 };
		else if (key->fallback && !key_parse(key, key->fallback, member))
			abort(); /* the table contradicts itself */
	}
	for (size_t i = 0; i < section->count; i++) {
		const struct ini_entry *entry = &section->entries[i];
		const struct schema_key *key = schema_find(keys, entry->key);

		if (!key)
			continue;
		warn_if_cut(key, section, entry);
		warn_if_single_quoted(key, section, entry);
		if (key->type == KEY_LIST)
			read_list_item(key, section, entry,
				       (void *)((char *)settings + key->offset));
		else if (key->type != KEY_UNUSED)
			read_value(key, section, entry, (char *)settings + key->offset);
	}
}

void schema_read(const struct schema_key *keys, const struct ini_section *section, void *settings)
{
	schema_report_unknown((const struct schema_key *const[]){ keys, NULL }, section);
	schema_read_part(keys, section, settings);
}

bool schema_parse(const struct schema_key *key, const char *value, void *settings,
		  char allowed[KEY_TEXT_SIZE])
{
	if (key_parse(key, value, (char *)settings + key->offset))
		return true;
	key_describe(key, allowed);
	return false;
}

bool schema_set(const struct schema_key *keys, const char *name, const char *value,
		const char *origin, void *settings)
{
	char allowed[KEY_TEXT_SIZE];

	if (schema_parse(schema_find(keys, name), value, settings, allowed))
		return true;
	log_error("%s cannot be \"%.200s\": it must be %s", origin, value, allowed);
	return false;
}

void schema_print(const struct schema_key *keys, const void *settings, FILE *out)
{
	for (; keys->name; keys++)
		key_print(keys, (const char *)settings + keys->offset, out);
}

bool schema_same(const struct schema_key *key, const void *a, const void *b)
{
	return key_same(key, (const char *)a + key->offset, (const char *)b + key->offset);
}
