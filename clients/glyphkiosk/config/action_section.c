/* action_section.c - reads an [action] section, and [menu]. */
#include <string.h>

#include "clients/glyphkiosk/config/config.h"

/* The first whose key a section has. The first of all if it has none, to say what it lacks. */
static const struct action_kind *const kinds[] = { &run_action_kind, &publish_action_kind,
						   &mpd_action_kind };

/* No hand would step through more. */
#define STEPS_MAX 1e6

#define AT(member) offsetof(struct kiosk_action, member)

static const struct schema_key keys[] = {
	{ "Key", KEY_STRING, AT(key) },
	{ "Screen", KEY_UNUSED },
	{ "Exclusive", KEY_BOOL, AT(exclusive), "no" },
	{ "Timeout", KEY_SECONDS, AT(timeout), "60", 0, KIOSK_SECONDS_MAX },
	{ "Queue", KEY_BOOL, AT(queues) },
	{ "Menu", KEY_UNUSED },
	{ "Confirm", KEY_STRING, AT(question) },
	{ "Value", KEY_UNUSED },
	{ "Min", KEY_UNUSED },
	{ "Max", KEY_UNUSED },
	{ "Step", KEY_UNUSED },
	{ NULL },
};

#define MENU(member) offsetof(struct kiosk_menu, member)

static const struct schema_key menu_keys[] = {
	{ "Title", KEY_STRING, MENU(title), "glyphkiosk" },
	{ "OpenKey", KEY_STRING, MENU(open_key), "" },
	{ "EnterKey", KEY_STRING, MENU(keys[BUTTON_ENTER]), "Enter" },
	{ "UpKey", KEY_STRING, MENU(keys[BUTTON_UP]), "Up" },
	{ "DownKey", KEY_STRING, MENU(keys[BUTTON_DOWN]), "Down" },
	{ "LeftKey", KEY_STRING, MENU(keys[BUTTON_LEFT]), "Left" },
	{ "RightKey", KEY_STRING, MENU(keys[BUTTON_RIGHT]), "Right" },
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

/* Of two that conflict, the server would refuse the second, and take its release for the first's.
 */
static void add_to_key(struct kiosk_config *config, struct kiosk_action *action)
{
	struct kiosk_loader *loader = &config->loader;
	struct kiosk_action *first = name_index_find(&config->action_keys, action->key);

	if (action->exclusive && strcmp(action->key, config->menu.open_key) == 0)
		loader_fail(loader, "%s is the menu's OpenKey, so it cannot be Exclusive",
			    action->key);
	for (const struct kiosk_action *other = first; other; other = other->next_on_key) {
		bool apart = action->screen && other->screen && action->screen != other->screen;

		if ((action->exclusive || other->exclusive) && !apart)
			loader_fail(
				loader,
				"[action %s] has the key %s too, and an Exclusive key can serve "
				"only one at a time",
				other->name, action->key);
	}
	if (first) {
		action->next_on_key = first->next_on_key;
		first->next_on_key = action;
	} else if (!name_index_add(&config->action_keys, &loader->pool, action->key, action)) {
		loader_fail(loader, "out of memory");
	}
}

static void read_key(struct kiosk_config *config, const struct ini_section *section,
		     struct kiosk_action *action)
{
	const struct ini_entry *screen = ini_find(section, "Screen");

	if (!action->key || !*action->key) {
		config->loader.line = ini_line(section, "Key");
		if (!ini_find(section, "Menu"))
			loader_fail(&config->loader, "[%s] needs a value for Key or Menu",
				    section->name);
		else if (screen || action->exclusive)
			loader_fail(&config->loader,
				    "Screen and Exclusive are for a Key, and [%s] has none",
				    section->name);
		action->key = NULL;
		return;
	}
	action->key = canonical_key_name(action->key);
	config->loader.line = ini_line(section, "Screen");
	if (screen)
		action->screen = find_screen(config, screen->value);
	config->loader.line = ini_line(section, "Key");
	add_to_key(config, action);
}

/* Raises the range's decimals to those of the number. */
static bool read_bound(struct kiosk_loader *loader, const struct ini_section *section,
		       const char *key, struct action_range *range, double *number)
{
	const char *value =
		loader_require(loader, section, key) ? ini_find(section, key)->value : NULL;
	char text[NUMBER_TEXT_SIZE];
	int decimals = DECIMALS_MAX;
	struct quantity bound;

	loader->line = ini_line(section, key);
	if (!value)
		return false;
	if (quantity_read_limit(value, (struct quantity_kind){ 0 }, &bound))
		return loader_fail(loader, "%s cannot be \"%s\": it must be a number, such as 21.5",
				   key, value);
	*number = bound.number;
	snprintf(text, sizeof(text), "%.*f", decimals, *number);
	for (const char *digit = text + strlen(text) - 1; decimals > 0 && *digit == '0'; digit--)
		decimals--;
	range->decimals = MAX(range->decimals, decimals);
	return true;
}

static void read_range(struct template_scope *scope, const struct ini_section *section,
		       struct action_range *range)
{
	struct kiosk_loader *loader = scope->loader;
	const char *text =
		loader_require(loader, section, "Value") ? ini_find(section, "Value")->value : NULL;

	loader->line = ini_line(section, "Value");
	if (!text || (*text == '{' && !(range->start = template_take_value(scope, &text))))
		return;
	if (*text || !placeholder_is_plain(range->start))
		loader_fail(loader, "Value must be one placeholder, as in {heating target}");
	else if (range->start->unit == UNIT_TEXT)
		range->start->unit = UNIT_NUMBER;

	range->step = 1;
	if (!read_bound(loader, section, "Min", range, &range->min) ||
	    !read_bound(loader, section, "Max", range, &range->max))
		return;
	if (range->max <= range->min)
		loader_fail(loader, "Max (%g) must be more than Min (%g)", range->max, range->min);
	else if ((!ini_find(section, "Step") ||
		  read_bound(loader, section, "Step", range, &range->step)) &&
		 !(range->step * STEPS_MAX >= MAX(range->max - range->min, 1)))
		loader_fail(loader, "Step (%g) is too small to get from Min to Max", range->step);
}

static void read_dialog(struct kiosk_config *config, const struct ini_section *section,
			struct kiosk_action *action)
{
	const struct ini_entry *path = ini_find(section, "Menu");

	if (action->question)
		loader_require(&config->loader, section, "Confirm");
	if (ini_find(section, "Value") || ini_find(section, "Min") || ini_find(section, "Max") ||
	    ini_find(section, "Step"))
		read_range(&config->scope, section, &action->range);
	config->loader.line = ini_line(section, "Menu");
	if (path)
		action->label = kiosk_menu_add(&config->menu, &config->loader, path->value, action);
	else if (action->question || action->range.start)
		action->label = action->name;
	/* A press that is queued would not be asked. */
	if (action->question || action->range.start)
		action->queues = false;
}

void config_read_menu(struct kiosk_config *config, const struct ini_section *section)
{
	struct kiosk_menu *menu = &config->menu;

	schema_read(menu_keys, section, menu);
	if (!*menu->title)
		loader_require(&config->loader, section, "Title");
	menu->open_key = canonical_key_name(menu->open_key);
	for (int button = 0; button < MENU_BUTTONS; button++)
		menu->keys[button] = canonical_key_name(menu->keys[button]);
}

void config_read_action(struct kiosk_config *config, const struct ini_section *section,
			const char *name)
{
	struct kiosk_loader *loader = &config->loader;
	const struct action_kind *kind = find_kind(section);
	struct kiosk_action *action = loader_alloc(loader, kind->size);

	if (!action)
		return;
	*action = (struct kiosk_action){ config->actions, kind, name, .queues = kind->queues };
	config->actions = action;
	if (!name_index_add(&config->action_names, &loader->pool, name, action))
		loader_fail(loader, "out of memory");
	schema_read_part(keys, section, action);
	schema_read_part(kind->keys, section, action);
	schema_report_unknown(
		(const struct schema_key *[]){ keys, kind->keys, kind->server_keys, NULL },
		section);
	read_dialog(config, section, action);
	kind->set_up(action, loader, section, config->scope.sources);
	read_key(config, section, action);
}
