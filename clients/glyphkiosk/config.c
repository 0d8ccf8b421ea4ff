/* config.c - everything that one kiosk file describes. */
#include "clients/glyphkiosk/config.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/spelling.h"
#include "clients/glyphkiosk/action.h"
#include "clients/glyphkiosk/command.h"
#include "clients/glyphkiosk/slide.h"

#define NAME_LENGTH_MAX 32

#define AT(member) offsetof(struct config, member)

static const struct key kiosk_keys[] = {
	{ "Missing", KEY_STRING, AT(missing), "--" },
	{ "Align", KEY_CHOICE, AT(style.align), "left", .choices = lcd_align_choices },
	{ "Scroll", KEY_CHOICE, AT(style.scroll), "marquee", .choices = lcd_scroll_choices },
	{ "ScrollSpeed", KEY_CHOICE, AT(style.speed), "normal",
	  .choices = lcd_scroll_speed_choices },
	{ "Duration", KEY_SECONDS, AT(duration), "5", 1, CONFIG_SECONDS_MAX },
	{ "Priority", KEY_CHOICE, AT(priority), "info", .choices = priority_choices },
	{ NULL },
};

struct source *config_find_source(const struct config *config, const char *name)
{
	struct source *source = config->sources;

	while (source && strcasecmp(source->name, name) != 0)
		source = source->next;
	return source;
}

static void add_source(struct loader *loader, const struct ini_section *section,
		       struct source *source)
{
	struct config *config = loader->config;

	if (!source)
		return;
	loader->line = section->line;
	if (template_name_is_taken(source->name) || config_find_source(config, source->name))
		loader_fail(loader, "{%s} has a meaning already; choose another name",
			    source->name);
	source->next = config->sources;
	config->sources = source;
}

static void add_command(struct loader *loader, const struct ini_section *section, const char *name)
{
	add_source(loader, section, command_read(loader, section, name));
}

static void add_stream(struct loader *loader, const struct ini_section *section, const char *name)
{
	add_source(loader, section, stream_read(loader, section, name));
}

/* Read in this order, since each kind may refer to those before it. */
static const struct kind {
	const char *name;
	void (*read)(struct loader *loader, const struct ini_section *section, const char *name);
	bool named_in_placeholders;
} kinds[] = {
	{ "glyph", glyph_read, true },	{ "command", add_command, true },
	{ "stream", add_stream, true }, { "screen", slide_read },
	{ "action", action_read },
};

struct heading {
	const struct kind *kind; /* NULL if there is nothing to read */
	const char *name;
};

static bool check_name(struct loader *loader, const struct kind *kind, const char *name)
{
	static const char allowed[] = "abcdefghijklmnopqrstuvwxyz0123456789_-.";

	if (!*name)
		return loader_fail(loader, "the section needs a name, as in [%s first]",
				   kind->name);
	if (kind->named_in_placeholders &&
	    (name[strspn(name, allowed)] || strlen(name) > NAME_LENGTH_MAX))
		return loader_fail(
			loader,
			"the name \"%s\" must be up to %d of a-z, 0-9, \"_\", \"-\" and \".\"",
			name, NAME_LENGTH_MAX);
	return true;
}

static struct heading parse_heading(struct loader *loader, const struct ini_section *section)
{
	char *name = loader_copy(loader, section->name, strlen(section->name));
	struct spelling spelling = { 0 };

	if (!name || strcmp(name, "kiosk") == 0)
		return (struct heading){ 0 };
	spelling.word = take_word(&name);
	for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		if (strcmp(kind->name, spelling.word) == 0)
			return (struct heading){ check_name(loader, kind, name) ? kind : NULL,
						 name };
		spelling_offer(&spelling, kind->name);
	}
	spelling_offer(&spelling, "kiosk");
	if (strcmp(spelling.nearest, "kiosk") == 0)
		loader_fail(loader, "there is no section [%s]; the nearest is [kiosk]",
			    section->name);
	else
		loader_fail(loader, "there is no section [%s]; the nearest is [%s %s]",
			    section->name, spelling.nearest, *name ? name : "NAME");
	return (struct heading){ 0 };
}

static void warn_if_unused(struct config *config, const struct heading *heading, unsigned line)
{
	bool is_source = heading->kind &&
			 (heading->kind->read == add_command || heading->kind->read == add_stream);

	if (is_source && !config_find_source(config, heading->name)->used)
		ini_report(config->file, line, INI_WARNING, "no screen uses {%s}, so it never runs",
			   heading->name);
}

static void read_sections(struct loader *loader, struct heading *headings, size_t count)
{
	struct config *config = loader->config;

	for (size_t i = 0; i < count; i++) {
		struct ini_section section = ini_section_at(config->file, i);

		loader->line = section.line;
		headings[i] = parse_heading(loader, &section);
	}
	for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		for (size_t i = 0; i < count; i++) {
			struct ini_section section = ini_section_at(config->file, i);

			loader->line = section.line;
			if (headings[i].kind == kind)
				kind->read(loader, &section, headings[i].name);
		}
	}
}

static bool has_errors(const struct config *config)
{
	return ini_problems(config->file, INI_ERROR) > 0;
}

static void read_config(struct config *config)
{
	struct loader loader = { .config = config };
	struct ini_section defaults = ini_section(config->file, "kiosk");
	size_t count = ini_section_count(config->file);
	struct heading *headings = loader_alloc(&loader, count * sizeof(*headings));

	if (!headings)
		return;
	schema_read(kiosk_keys, &defaults, config);
	read_sections(&loader, headings, count);
	if (!has_errors(config) && !config->slides)
		ini_report(config->file, 0, INI_ERROR,
			   "there is nothing to show; add a [screen NAME] with a Line in it");
	for (size_t i = 0; i < count && !has_errors(config); i++)
		warn_if_unused(config, &headings[i], ini_section_at(config->file, i).line);
}

struct config *config_read(struct ini *file)
{
	struct config *config;

	if (!file)
		return NULL;
	config = calloc(1, sizeof(*config));
	if (!config) {
		log_error("out of memory");
		ini_free(file);
		return NULL;
	}
	config->file = file;
	read_config(config);
	if (has_errors(config)) {
		config_free(config);
		return NULL;
	}
	return config;
}

void config_free(struct config *config)
{
	if (!config)
		return;
	actions_drop(config->actions);
	for (struct source *source = config->sources; source; source = source->next)
		source_release(source);
	pool_release(&config->pool);
	ini_free(config->file);
	free(config);
}
