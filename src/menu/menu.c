/* menu.c - whose items the menu holds, and which one is open. */
#include "menu/menu.h"

#include <stdlib.h>

#include "menu/internal.h"
#include "menu/server_items.h"

#define CLIENT_ROOT_ID "_client_menu_"

/* After this long without a key, nobody is taken to be using the menu. */
#define IDLE_TIME (60 * SECOND)

struct menu *menu_new(struct model *model, const struct devices *devices)
{
	struct menu *menu = calloc(1, sizeof(*menu));

	if (!menu)
		return NULL;
	menu->model = model;
	menu->server_items = server_items_new(model, devices);
	menu->screen = screen_new("menu", model->size, &model->account);
	if (!menu->server_items || !menu->screen) {
		menu_free(menu);
		return NULL;
	}
	menu->screen->priority = PRIORITY_INPUT;
	menu->screen->options.heartbeat = OVERRIDE_OFF; /* it would hide the scroll arrow */
	return menu;
}

void menu_free(struct menu *menu)
{
	if (!menu)
		return;
	if (menu->open)
		menu_open(menu, NULL);
	screen_free(menu->screen);
	server_items_free(menu->server_items);
	free(menu);
}

static struct item *main_menu(const struct menu *menu)
{
	return server_items_tree(menu->server_items)->root;
}

struct item *menu_top(const struct menu *menu)
{
	return menu->main ? menu->main : main_menu(menu);
}

struct item *menu_find(const struct client *client, const char *id)
{
	return client && client->menu ? index_find(&client->menu->by_id, id) : NULL;
}

struct item *menu_find_target(const struct menu *menu, const struct client *client, const char *id)
{
	struct item *found = menu_find(client, id);
	const struct item *entry;

	if (found || !menu->model->settings.permissive_goto)
		return found;
	TAILQ_FOREACH (entry, &main_menu(menu)->children, siblings) {
		found = index_find(&entry->tree->by_id, id);
		if (found)
			break;
	}
	return found;
}

struct item *menu_client_root(struct menu *menu, struct client *client)
{
	struct item_tree *tree = client->menu;

	if (tree)
		return tree->root;
	tree = account_alloc(&client->account, sizeof(*tree));
	if (!tree)
		return NULL;
	*tree = (struct item_tree){ .owner = client, .account = &client->account };
	tree->root = item_add(tree, main_menu(menu), CLIENT_ROOT_ID, ITEM_MENU, 1);
	if (!tree->root ||
	    !item_set_text(tree->root, client->name, model_decoder(menu->model, client))) {
		if (tree->root)
			item_delete(tree->root);
		account_free(&client->account, tree);
		return NULL;
	}
	client->menu = tree;
	menu_item_changed(menu, tree->root, false);
	return tree->root;
}

/* Moves the selection off an entry that is about to vanish. */
static void select_neighbour(struct menu *menu)
{
	struct item *after = item_shown_after(menu->open, menu->selected, true);

	menu->selected = after ? after : item_shown_after(menu->open, menu->selected, false);
	menu->entry_scroll = (struct scroll){ 0 };
}

void menu_delete(struct menu *menu, struct item *item)
{
	struct item_tree *tree = item->tree;
	bool is_root = item == tree->root;
	/* Without a key to leave it by, the main menu would hide every screen for good. */
	bool is_dead_end = is_root && !menu->model->settings.menu_keys[MENU_KEY_MENU];

	if (item_is_within(menu->open, item))
		menu_open(menu, is_dead_end ? NULL : item->parent);
	if (item_is_within(menu->main, item))
		menu->main = NULL;
	if (menu->selected == item)
		select_neighbour(menu);
	item_delete(item);
	model_touch(menu->model, menu->screen);

	if (is_root) {
		tree->owner->menu = NULL;
		account_free(tree->account, tree);
	} else if (TAILQ_EMPTY(&tree->root->children)) {
		menu_delete(menu, tree->root);
	}
}

void menu_remove_client(struct menu *menu, struct client *client)
{
	if (client->menu)
		menu_delete(menu, client->menu->root);
}

static void start_editor(struct menu *menu)
{
	if (item_has_editor(menu->open))
		editor_start(&menu->editor, menu->open,
			     model_decoder(menu->model, menu->open->tree->owner));
}

void menu_item_changed(struct menu *menu, struct item *item, bool new_value)
{
	if (!menu->open || (item != menu->open && item->parent != menu->open))
		return;
	if (item == menu->open && new_value)
		start_editor(menu);
	if (!menu->selected || menu->selected->hidden)
		select_neighbour(menu);
	model_touch(menu->model, menu->screen);
}

static void send_event(const struct item *item, const char *event)
{
	if (item)
		client_send(item->tree->owner, "menuevent %s %.*s", event, client_clip(item->id),
			    item->id);
}

/* In a list, the entry to start on: the one asked for, the one just left, or the first. */
static struct item *first_selection(const struct item *list, struct item *asked, struct item *left)
{
	if (asked->parent == list && !asked->hidden)
		return asked;
	if (left && left->parent == list && !left->hidden)
		return left;
	return item_shown_after(list, NULL, true);
}

void menu_open(struct menu *menu, struct item *item)
{
	struct model *model = menu->model;
	struct item *left = menu->open;

	menu->open = item && !item_can_open(item) ? item->parent : item;
	menu->selected = item ? first_selection(menu->open, item, left) : NULL;
	menu->first_line = 0;
	menu->title_scroll = menu->entry_scroll = (struct scroll){ 0 };
	send_event(left, "leave");
	send_event(menu->open, "enter");

	if (item) {
		server_items_refresh(menu->server_items);
		start_editor(menu);
	}
	if (item && !left) {
		menu->used_at = model->now;
		scheduler_add(&model->scheduler, menu->screen);
		model_show_screen(model, menu->screen);
	} else if (left && !item) {
		model_unschedule(model, menu->screen);
	}
	model_touch(model, menu->screen);
}

nsec_t menu_yield_to_alerts(struct menu *menu)
{
	const struct model *model = menu->model;

	if (!menu->open || TAILQ_EMPTY(&model->scheduler.classes[PRIORITY_ALERT]))
		return NEVER;
	if (model->now < menu->used_at + IDLE_TIME)
		return menu->used_at + IDLE_TIME;
	menu_open(menu, NULL);
	return NEVER;
}

void menu_set_main(struct menu *menu, struct item *item)
{
	menu->main = item;
}

bool menu_owns(const struct menu *menu, const struct screen *screen)
{
	return screen == menu->screen;
}
