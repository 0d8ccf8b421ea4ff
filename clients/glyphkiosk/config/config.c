/* config.c - reads a kiosk file into sources, templates and screens. */
#include "clients/glyphkiosk/config/config.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/source/mpd.h"

#define NAME_LENGTH_MAX 32

static void read_glyph(struct kiosk_config *config, const struct ini_section *section,
		       const char *name)
{
	glyph_read(&config->loader, &config->scope.glyphs, section, name);
	config->content.glyphs = config->scope.glyphs.list;
}

/* Read in this order, since each type may refer to those before it. */
static const struct section_type {
	const char *name;
	const struct source_kind *source; /* or else: */
	void (*read)(struct kiosk_config *config, const struct ini_section *section,
		     const char *name);
} section_types[] = {
	{ "glyph", .read = read_glyph },
	{ "command", .source = &command_source_kind },
	{ "stream", .source = &stream_source_kind },
	{ "file", .source = &file_source_kind },
	{ "mqtt", .source = &mqtt_source_kind },
	{ "mpd", .source = &mpd_source_kind },
	{ "http", .source = &http_source_kind },
	{ "screen", .read = config_read_screen },
	{ "action", .read = config_read_action },
	{ NULL },
};

struct section_heading {
	const struct section_type *type; /* NULL if there is nothing to read */
	const char *name;
};

static void read_source(struct kiosk_config *config, const struct ini_section *section,
			const struct section_heading *heading)
{
	struct kiosk_source *source = source_read(&config->loader, heading->type->source, section,
						  heading->name, config->scope.sources);

	if (!source)
		return;
	config->loader.line = section->line;
	if (placeholder_name_is_taken(source->name) ||
	    source_find_section(config->scope.sources, source->name))
		loader_fail(&config->loader, "{%s} has a meaning already; choose another name",
			    source->name);
	else
		source_append(&config->loader, &config->scope.sources, source);
}

static bool check_name(struct kiosk_loader *loader, const struct section_type *type,
		       const char *name)
{
	static const char allowed[] = "abcdefghijklmnopqrstuvwxyz0123456789_-.";

	if (!*name)
		return loader_fail(loader, "the section needs a name, as in [%s first]",
				   type->name);
	if ((type->source || type->read == read_glyph) &&
	    (name[strspn(name, allowed)] || strlen(name) > NAME_LENGTH_MAX))
		return loader_fail(
			loader,
			"the name \"%s\" must be up to %d of a-z, 0-9, \"_\", \"-\" and \".\"",
			name, NAME_LENGTH_MAX);
	return true;
}

/* These sections have no name. */
static bool is_single(const char *type)
{
	return strcmp(type, "kiosk") == 0 || strcmp(type, "menu") == 0 ||
	       strcmp(type, "home-assistant") == 0;
}

static struct section_heading parse_heading(struct kiosk_loader *loader,
					    const struct ini_section *section)
{
	char *name = loader_copy(loader, section->name, strlen(section->name));
	struct spelling spelling = { 0 };

	if (!name || is_single(name))
		return (struct section_heading){ 0 };
	spelling.word = take_word(&name);
	for (const struct section_type *type = section_types; type->name; type++) {
		if (strcmp(type->name, spelling.word) == 0)
			return (struct section_heading){ check_name(loader, type, name) ? type
											: NULL,
							 name };
		spelling_offer(&spelling, type->name);
	}
	spelling_offer(&spelling, "kiosk");
	spelling_offer(&spelling, "menu");
	spelling_offer(&spelling, "home-assistant");
	if (!spelling_guess(&spelling))
		loader_fail(loader, "there is no section [%s]; glyphkiosk.conf(5) lists them",
			    section->name);
	else if (is_single(spelling.nearest))
		loader_fail(loader, "there is no section [%s]; the nearest is [%s]", section->name,
			    spelling.nearest);
	else
		loader_fail(loader, "there is no section [%s]; the nearest is [%s %s]",
			    section->name, spelling.nearest, *name ? name : "NAME");
	return (struct section_heading){ 0 };
}

static void read_sections(struct kiosk_config *config)
{
	struct kiosk_loader *loader = &config->loader;
	struct ini_section defaults = ini_section(loader->file, "kiosk");
	struct ini_section menu = ini_section(loader->file, "menu");
	struct ini_section home_assistant = ini_section(loader->file, "home-assistant");
	size_t count = ini_section_count(loader->file);
	struct section_heading *headings = loader_alloc(loader, count * sizeof(*headings));

	if (!headings)
		return;
	config_read_defaults(config, &defaults);
	config_read_menu(config, &menu);
	for (size_t i = 0; i < count; i++) {
		struct ini_section section = ini_section_at(config->loader.file, i);

		loader->line = section.line;
		headings[i] = parse_heading(loader, &section);
	}
	for (const struct section_type *type = section_types; type->name; type++) {
		for (size_t i = 0; i < count; i++) {
			struct ini_section section = ini_section_at(config->loader.file, i);

			loader->line = section.line;
			if (headings[i].type == type && type->source)
				read_source(config, &section, &headings[i]);
			else if (headings[i].type == type)
				type->read(config, &section, headings[i].name);
		}
	}
	if (home_assistant.line)
		config->home_assistant = home_assistant_read(loader, &home_assistant);
}

static bool has_errors(const struct kiosk_config *config)
{
	return ini_problems(config->loader.file, INI_ERROR) > 0;
}

static void check_use(struct kiosk_config *config)
{
	if (!config->content.screens && !config->menu.entries && !config->home_assistant) {
		ini_report(config->loader.file, 0, INI_ERROR,
			   "there is nothing to show; add a [screen NAME] with a Line in it");
		return;
	}
	for (const struct kiosk_source *source = config->scope.sources; source;
	     source = source->next)
		if (!source->used)
			ini_report(config->loader.file, source->section.line, INI_WARNING,
				   "no screen uses %s, so it never runs", source->label);
}

struct kiosk_config *kiosk_config_read(struct ini *file, bool needs_screens)
{
	struct kiosk_config *config;

	if (!file)
		return NULL;
	config = calloc(1, sizeof(*config));
	if (!config) {
		log_error("out of memory");
		ini_free(file);
		return NULL;
	}
	config->loader.file = file;
	config->scope.loader = &config->loader;
	config->action_keys.is_exact = true;
	read_sections(config);
	if (needs_screens && !has_errors(config))
		check_use(config);
	if (has_errors(config)) {
		kiosk_config_free(config);
		return NULL;
	}
	return config;
}

void kiosk_config_inherit(struct kiosk_config *config, struct kiosk_config *old)
{
	sources_inherit(config->scope.sources, old->scope.sources);
	home_assistant_inherit(config->home_assistant, old->home_assistant);
	for (struct kiosk_screen *screen = config->content.screens; screen; screen = screen->next) {
		struct kiosk_screen *before =
			name_index_find(&old->content.screen_names, screen->name);

		if (before)
			alert_inherit(&screen->alert, &before->alert);
	}
	for (struct kiosk_action *action = config->actions; action; action = action->next) {
		struct kiosk_action *before = name_index_find(&old->action_names, action->name);

		if (before)
			action_inherit(action, before);
	}
}

void kiosk_config_free(struct kiosk_config *config)
{
	if (!config)
		return;
	home_assistant_stop(config->home_assistant);
	actions_close(config->actions);
	for (struct kiosk_screen *screen = config->content.screens; screen; screen = screen->next)
		alert_reset(&screen->alert);
	for (struct kiosk_source *source = config->scope.sources; source; source = source->next)
		source_release(source);
	pool_release(&config->loader.pool);
	ini_free(config->loader.file);
	free(config);
}
