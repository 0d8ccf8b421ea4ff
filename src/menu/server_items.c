/* server_items.c - the main menu, and the server's own options within it. */
#include "menu/server_items.h"

#include <limits.h>
#include <stdlib.h>

#define LEVEL_MAX  1000
#define LEVEL_STEP 25

/* A slider for one level of one display. */
struct level_item {
	struct item *item;
	struct driver *driver;
	enum display_level level;
};

struct server_items {
	struct model *model;
	struct item_tree tree;
	struct item *heartbeat, *backlight, *title_speed;
	struct level_item levels[DRIVERS_MAX * DISPLAY_LEVELS];
	size_t level_count;
};

#define SERVER_TEXT ((struct text_decoder){ TEXT_UTF8 })

/* Passes a failure on: without a parent, there is no item. */
static struct item *add(struct item *parent, enum item_type type, const char *id, const char *text)
{
	struct item *item = parent ? item_add(parent->tree, parent, id, type, INT_MAX) : NULL;

	if (!item || !item_set_text(item, text, SERVER_TEXT))
		return NULL;
	item->allow_gray = true;
	return item;
}

static struct item *add_slider(struct item *parent, const char *id, const char *text, int max,
			       int step)
{
	struct item *item = add(parent, ITEM_SLIDER, id, text);

	if (item) {
		item->max = max;
		item->step = step;
	}
	return item;
}

static bool add_levels(struct server_items *items, struct item *options,
		       const struct devices_display *display, size_t number)
{
	static const char *const names[DISPLAY_LEVELS] = {
		[DISPLAY_BRIGHTNESS] = "On Brightness",
		[DISPLAY_OFF_BRIGHTNESS] = "Off Brightness",
		[DISPLAY_CONTRAST] = "Contrast",
	};
	struct driver *driver = display->driver;
	struct item *list = NULL;
	char id[48];

	for (enum display_level level = 0; driver->ops->get_level && level < DISPLAY_LEVELS;
	     level++) {
		struct item *slider;

		if (driver->ops->get_level(driver, level) < 0)
			continue;
		snprintf(id, sizeof(id), "display%zu", number);
		if (!list)
			list = add(options, ITEM_MENU, id, display->name);
		snprintf(id, sizeof(id), "display%zu_level%d", number, (int)level);
		slider = add_slider(list, id, names[level], LEVEL_MAX, LEVEL_STEP);
		if (!slider)
			return false;
		items->levels[items->level_count++] = (struct level_item){ slider, driver, level };
	}
	return true;
}

static bool build(struct server_items *items, const struct devices *devices)
{
	struct item *root = item_add(&items->tree, NULL, "mainmenu", ITEM_MENU, INT_MAX);
	struct item *options;

	items->tree.root = root;
	if (!root || !item_set_text(root, items->model->size.cols >= 17 ? "glyphd Menu" : "Menu",
				    SERVER_TEXT))
		return false;
	options = add(root, ITEM_MENU, "options", "Options");
	items->heartbeat = add(options, ITEM_CHECKBOX, "heartbeat", "Heartbeat");
	items->backlight = add(options, ITEM_CHECKBOX, "backlight", "Backlight");
	items->title_speed = add_slider(options, "titlespeed", "TitleSpeed", 10, 1);
	for (size_t i = 0; i < devices_display_count(devices); i++)
		if (!add_levels(items, options, devices_display(devices, i), i + 1))
			return false;
	return items->heartbeat && items->backlight && items->title_speed;
}

struct server_items *server_items_new(struct model *model, const struct devices *devices)
{
	struct server_items *items = calloc(1, sizeof(*items));

	if (!items)
		return NULL;
	items->model = model;
	items->tree.account = &model->account;
	if (!build(items, devices)) {
		server_items_free(items);
		return NULL;
	}
	return items;
}

void server_items_free(struct server_items *items)
{
	if (items && items->tree.root)
		item_delete(items->tree.root);
	free(items);
}

struct item_tree *server_items_tree(struct server_items *items)
{
	return &items->tree;
}

void server_items_refresh(struct server_items *items)
{
	const struct server_settings *settings = &items->model->settings;

	items->heartbeat->value = (int)settings->heartbeat;
	items->backlight->value = (int)settings->backlight;
	items->title_speed->value = settings->title_speed;
	for (size_t i = 0; i < items->level_count; i++) {
		struct level_item *each = &items->levels[i];

		each->item->value = each->driver->ops->get_level(each->driver, each->level);
	}
}

void server_items_apply(struct server_items *items, const struct item *item)
{
	struct server_settings *settings = &items->model->settings;

	if (item == items->heartbeat)
		settings->heartbeat = item->value;
	else if (item == items->backlight)
		settings->backlight = item->value;
	else if (item == items->title_speed)
		settings->title_speed = item->value;

	for (size_t i = 0; i < items->level_count; i++) {
		struct level_item *each = &items->levels[i];

		if (item == each->item)
			each->driver->ops->set_level(each->driver, each->level, item->value);
	}
}
