/* action_section.c - reads an [action] section. */
#include <string.h>

#include "clients/glyphkiosk/config/config.h"

/* The first whose key a section has. The first of all if it has none, to say what it lacks. */
static const struct action_kind *const kinds[] = { &run_action_kind, &publish_action_kind };

#define AT(member) offsetof(struct kiosk_action, member)

static const struct schema_key keys[] = {
	{ "Key", KEY_STRING, AT(key), "" },
	{ "Screen", KEY_UNUSED },
	{ "Exclusive", KEY_BOOL, AT(exclusive), "no" },
	{ "Timeout", KEY_SECONDS, AT(timeout), "60", 0, KIOSK_SECONDS_MAX },
	{ NULL },
};

static const struct action_kind *find_kind(const struct ini_section *section)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (ini_find(section, kinds[i]->key))
			return kinds[i];
	return kinds[0];
}

/* Key names are case-sensitive on the server, but these six may be written in any case. */
static const char *canonical_key_name(const char *key)
{
	static const char *const usual[] = { "Up", "Down", "Left", "Right", "Enter", "Escape" };

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (strcasecmp(usual[i], key) == 0)
			return usual[i];
	return key;
}

static const struct kiosk_screen *find_screen(struct kiosk_config *config, const char *name)
{
	const struct kiosk_screen *screen = name_index_find(&config->content.screen_names, name);
	struct spelling spelling = { .word = name };

	if (screen)
		return screen;
	for (screen = config->content.screens; screen; screen = screen->next)
		spelling_offer(&spelling, screen->name);
	if (config->content.screens)
		loader_fail_unknown(&config->loader, "screen", &spelling);
	return NULL;
}

/* The server would refuse the second, and take its release for that of the first. */
static void check_key_conflicts(struct kiosk_loader *loader, const struct kiosk_action *action)
{
	for (const struct kiosk_action *other = action->next; other; other = other->next) {
		bool apart = action->screen && other->screen && action->screen != other->screen;

		if ((action->exclusive || other->exclusive) && !apart &&
		    strcmp(action->key, other->key) == 0)
			loader_fail(
				loader,
				"[action %s] has the key %s too, and an Exclusive key can serve "
				"only one at a time",
				other->name, action->key);
	}
}

void config_read_action(struct kiosk_config *config, const struct ini_section *section,
			const char *name)
{
	struct kiosk_loader *loader = &config->loader;
	const struct action_kind *kind = find_kind(section);
	const struct ini_entry *screen = ini_find(section, "Screen");
	struct kiosk_action *action = loader_alloc(loader, kind->size);

	if (!action)
		return;
	*action = (struct kiosk_action){ config->actions, kind, name };
	config->actions = action;
	schema_read_part(keys, section, action);
	schema_read_part(kind->keys, section, action);
	schema_report_unknown(
		(const struct schema_key *[]){ keys, kind->keys, kind->server_keys, NULL },
		section);
	kind->set_up(action, loader, section);
	loader_require(loader, section, "Key");

	action->key = canonical_key_name(action->key);
	loader->line = ini_line(section, "Screen");
	if (screen)
		action->screen = find_screen(config, screen->value);
	loader->line = ini_line(section, "Key");
	check_key_conflicts(loader, action);
}
