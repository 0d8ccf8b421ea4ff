/* action.c - an [action] section: a command that a key runs. */
#include "clients/glyphkiosk/action.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "base/spelling.h"
#include "clients/glyphkiosk/config.h"

struct settings {
	struct action action;
	const char *screen;
};

#define AT(member) offsetof(struct settings, member)

static const struct key keys[] = {
	{ "Key", KEY_STRING, AT(action.key), "" },
	{ "Run", KEY_STRING, AT(action.job.command) },
	{ "Screen", KEY_STRING, AT(screen) },
	{ "Exclusive", KEY_BOOL, AT(action.exclusive), "no" },
	{ "Timeout", KEY_SECONDS, AT(action.job.timeout), "60", 0, CONFIG_SECONDS_MAX },
	{ NULL },
};

/* Servers tell letter case apart in key names, but everyone means the same by these. */
static const char *usual_spelling(const char *key)
{
	static const char *const usual[] = { "Up", "Down", "Left", "Right", "Enter", "Escape" };

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (strcasecmp(usual[i], key) == 0)
			return usual[i];
	return key;
}

static const struct slide *find_slide(struct loader *loader, const char *name)
{
	struct spelling spelling = { .word = name };

	for (const struct slide *slide = loader->config->slides; slide; slide = slide->next) {
		if (strcasecmp(slide->name, name) == 0)
			return slide;
		spelling_offer(&spelling, slide->name);
	}
	if (spelling.nearest)
		loader_fail(loader, "there is no screen \"%s\"; the nearest is %s", name,
			    spelling.nearest);
	return NULL;
}

/* The server would refuse the second, and take its release for that of the first. */
static void check_rivals(struct loader *loader, const struct action *action)
{
	for (const struct action *other = action->next; other; other = other->next) {
		bool apart = action->slide && other->slide && action->slide != other->slide;

		if ((action->exclusive || other->exclusive) && !apart &&
		    strcmp(action->key, other->key) == 0)
			loader_fail(
				loader,
				"[action %s] has the key %s too, and an Exclusive key can serve "
				"only one at a time",
				other->name, action->key);
	}
}

static void on_ended(void *context, const char *failure)
{
	struct action *action = context;

	action->process = NULL;
	if (failure)
		log_warning("[action %s]: %s", action->name, failure);
}

void action_read(struct loader *loader, const struct ini_section *section, const char *name)
{
	struct action *action = loader_alloc(loader, sizeof(*action));
	struct settings settings = { .action = { .next = loader->config->actions, .name = name } };

	if (!action)
		return;
	schema_read(keys, section, &settings);
	loader_require(loader, section, "Key");
	loader_require_command(loader, section);

	*action = settings.action;
	action->key = usual_spelling(action->key);
	action->job.ended = on_ended;
	action->job.context = action;
	loader->line = ini_line(section, "Screen");
	if (settings.screen)
		action->slide = find_slide(loader, settings.screen);
	loader->line = ini_line(section, "Key");
	check_rivals(loader, action);
	loader->config->actions = action;
}

static void set_reserved(struct action *action, bool reserved, struct lcd_server *server)
{
	struct lcd_quoted key;

	if (reserved == action->reserved)
		return;
	action->reserved = reserved;
	lcd_server_quote(server, action->key, &key);
	if (reserved)
		lcd_server_send(server, "client_add_key %s %s",
				action->exclusive ? "-exclusively" : "-shared", key.text);
	else
		lcd_server_send(server, "client_del_key %s", key.text);
}

static bool applies(const struct action *action, const struct slide *visible)
{
	return !action->slide || action->slide == visible;
}

/* Releasing comes first, since two screens may each want the same key for themselves. */
void actions_reserve_keys(struct action *list, const struct slide *visible,
			  struct lcd_server *server)
{
	for (struct action *action = list; action; action = action->next)
		if (!applies(action, visible))
			set_reserved(action, false, server);
	for (struct action *action = list; action; action = action->next)
		if (applies(action, visible))
			set_reserved(action, true, server);
}

void actions_release_keys(struct action *list, struct lcd_server *server)
{
	for (struct action *action = list; action; action = action->next)
		set_reserved(action, false, server);
}

void actions_press(struct action *list, const char *key, struct runner *runner)
{
	for (struct action *action = list; action; action = action->next) {
		if (!action->reserved || action->process || strcmp(action->key, key) != 0)
			continue;
		log_info("[action %s]: started by the key %s", action->name, key);
		action->process = process_start(runner, &action->job);
		if (!action->process)
			on_ended(action, strerror(errno));
	}
}

void actions_drop(struct action *list)
{
	for (struct action *action = list; action; action = action->next)
		process_drop(action->process);
}
