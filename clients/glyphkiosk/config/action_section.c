/* action_section.c - reads an [action] section. */
#include <string.h>

#include "clients/glyphkiosk/config/config.h"
#include "clients/glyphkiosk/source/mqtt.h"

struct action_section {
	struct kiosk_action action;
	const char *screen;
};

#define AT(member) offsetof(struct action_section, member)

static const struct schema_key keys[] = {
	{ "Key", KEY_STRING, AT(action.key), "" },
	{ "Run", KEY_STRING, AT(action.job.command) },
	{ "Screen", KEY_STRING, AT(screen) },
	{ "Exclusive", KEY_BOOL, AT(action.exclusive), "no" },
	{ "Timeout", KEY_SECONDS, AT(action.job.timeout), "60", 0, KIOSK_SECONDS_MAX },
	{ NULL },
};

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
	struct spelling spelling = { .word = name };

	for (const struct kiosk_screen *screen = config->content.screens; screen;
	     screen = screen->next) {
		if (strcasecmp(screen->name, name) == 0)
			return screen;
		spelling_offer(&spelling, screen->name);
	}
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
	struct kiosk_action *action = loader_alloc(loader, sizeof(*action));
	struct action_section settings = { .action = { .next = config->content.actions,
						       .name = name } };

	if (!action)
		return;
	if (ini_find(section, "Topic") && !ini_find(section, "Run")) {
		schema_read_part(keys, section, &settings);
		settings.action.publisher =
			mqtt_read_publisher(loader, section, keys, config->scope.sources);
		source_append(&config->scope.sources, settings.action.publisher);
	} else {
		schema_read(keys, section, &settings);
		loader_require(loader, section, "Run");
	}
	loader_require(loader, section, "Key");

	*action = settings.action;
	action->key = canonical_key_name(action->key);
	loader->line = ini_line(section, "Screen");
	if (settings.screen)
		action->screen = find_screen(config, settings.screen);
	loader->line = ini_line(section, "Key");
	check_key_conflicts(loader, action);
	config->content.actions = action;
}
