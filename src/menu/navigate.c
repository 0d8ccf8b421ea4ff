/* navigate.c - what keys do to the menu. */
#include <string.h>

#include "menu/internal.h"
#include "menu/menu.h"
#include "menu/server_items.h"
#include "model/reservations.h"

static bool has_key(const struct menu *menu, enum menu_key key)
{
	return menu->model->settings.menu_keys[key] != NULL;
}

/* Tells whoever owns the item what the user did to it. */
static void report(struct menu *menu, const struct item *item, const char *event)
{
	const struct client *owner = item->tree->owner;
	const char *value = item->string;
	char number[16];

	if (!owner) {
		server_items_apply(menu->server_items, item);
		return;
	}
	if (item->type == ITEM_CHECKBOX) {
		value = checkbox_names[item->value];
	} else if (!value) {
		snprintf(number, sizeof(number), "%d", item->value);
		value = number;
	}
	if (item->type == ITEM_ACTION)
		client_send(owner, "menuevent %s %.*s", event, client_clip(item->id), item->id);
	else
		client_send(owner, "menuevent %s %.*s %.*s", event, client_clip(item->id), item->id,
			    client_clip(value), value);
}

static void go_up(struct menu *menu)
{
	struct item *top = menu_top(menu);
	bool at_top = menu->open == (item_can_open(top) ? top : top->parent);

	menu_open(menu, at_top ? NULL : menu->open->parent);
}

/* Follows an item's -prev or -next. Returns false if it is unset, or its target is gone. */
static bool follow(struct menu *menu, const struct item *item, const char *link)
{
	struct item *target;

	if (!link)
		return false;
	if (strcmp(link, LINK_QUIT) == 0) {
		menu_open(menu, NULL);
	} else if (strcmp(link, LINK_CLOSE) == 0) {
		go_up(menu);
	} else if (strcmp(link, LINK_NONE) != 0) {
		target = menu_find_target(menu, item->tree->owner, link);
		if (!target)
			return false;
		if (item_can_open(target) || target->parent != menu->open)
			menu_open(menu, target);
		else if (!target->hidden)
			menu->selected = target;
	}
	return true;
}

static void leave_by(struct menu *menu, const char *link)
{
	if (!follow(menu, menu->open, link))
		go_up(menu);
}

static void move_selection(struct menu *menu, bool down)
{
	struct item *next = item_shown_after(menu->open, menu->selected, down);

	menu->selected = next ? next : item_shown_after(menu->open, NULL, down);
}

static void press_on_entry(struct menu *menu, struct item *entry, enum menu_key key)
{
	bool steps = entry->type == ITEM_CHECKBOX || entry->type == ITEM_RING;

	if (item_can_open(entry)) {
		if (key == MENU_KEY_ENTER || (key == MENU_KEY_RIGHT && entry->type == ITEM_MENU))
			menu_open(menu, entry);
		return;
	}
	if (steps) {
		item_step(entry, key != MENU_KEY_LEFT, true);
		report(menu, entry, "update");
	} else if (key == MENU_KEY_ENTER) {
		report(menu, entry, "select");
	}
	if (key == MENU_KEY_ENTER)
		follow(menu, entry, entry->next);
}

static void press_in_list(struct menu *menu, enum menu_key key)
{
	const struct item *entry = menu->selected;
	/* An entry that is used in the list itself is a step of a wizard while it is selected. */
	bool entry_leads_back = entry && !item_can_open(entry) && entry->prev;

	if (key == MENU_KEY_MENU)
		leave_by(menu, entry_leads_back ? entry->prev : menu->open->prev);
	else if (key == MENU_KEY_UP || key == MENU_KEY_DOWN)
		move_selection(menu, key == MENU_KEY_DOWN);
	else if (menu->selected)
		press_on_entry(menu, menu->selected, key);
}

static void press_in_slider(struct menu *menu, enum menu_key key)
{
	bool plus = key == MENU_KEY_UP || key == MENU_KEY_RIGHT;
	bool can_go_back = plus ? has_key(menu, MENU_KEY_DOWN) || has_key(menu, MENU_KEY_LEFT)
				: has_key(menu, MENU_KEY_UP) || has_key(menu, MENU_KEY_RIGHT);

	if (key == MENU_KEY_MENU) {
		leave_by(menu, menu->open->prev);
	} else if (key == MENU_KEY_ENTER) {
		leave_by(menu, menu->open->next);
	} else {
		item_step(menu->open, plus, !can_go_back);
		report(menu, menu->open, plus ? "plus" : "minus");
	}
}

static void press_in_editor(struct menu *menu, enum menu_key key)
{
	enum edit_result result = editor_press(&menu->editor, key, has_key(menu, MENU_KEY_RIGHT));

	if (result == EDIT_ABANDONED) {
		leave_by(menu, menu->open->prev);
	} else if (result == EDIT_CONFIRMED) {
		report(menu, menu->open, "update");
		leave_by(menu, menu->open->next);
	}
}

bool menu_press(struct menu *menu, const char *name)
{
	enum menu_key key = reservations_menu_key(menu->model, name);

	if (!menu->open) {
		if (key == MENU_KEY_MENU)
			menu_open(menu, menu_top(menu));
		return key == MENU_KEY_MENU;
	}

	menu->used_at = menu->model->now;
	menu->entry_scroll = (struct scroll){ 0 };
	model_touch(menu->model, menu->screen);
	if (key == MENU_KEYS) {
		if (item_has_editor(menu->open))
			editor_type(&menu->editor, name);
		return true;
	}
	if (menu->open->type == ITEM_MENU)
		press_in_list(menu, key);
	else if (menu->open->type == ITEM_SLIDER)
		press_in_slider(menu, key);
	else
		press_in_editor(menu, key);
	return true;
}
