/* menu.h - the menu: whose items it holds, which one is open, and what keys do to it. */
#pragma once

#include "devices/devices.h"
#include "menu/item.h"
#include "model/model.h"
#include "render/painter.h"

struct menu;

/* The model and the devices must outlive it. Returns NULL if memory is short. */
struct menu *menu_new(struct model *model, const struct devices *devices);

/* Every client must have been removed. Accepts NULL. */
void menu_free(struct menu *menu);

/* A client's own item of that id, or NULL. */
struct item *menu_find(const struct client *client, const char *id);

/* The same, but with PermissiveGoto the item may be anybody's. The client may be NULL. */
struct item *menu_find_target(const struct menu *menu, const struct client *client, const char *id);

/* The client's top list, made at the first call and labelled with its name. NULL if refused. */
struct item *menu_client_root(struct menu *menu, struct client *client);

/* Deletes a client's item, leaving it first if it is open. An emptied top list goes too. */
void menu_delete(struct menu *menu, struct item *item);

/* Deletes all of a client's items. */
void menu_remove_client(struct menu *menu, struct client *client);

/* To be called after an item was added or changed. A new value replaces an edit in progress. */
void menu_item_changed(struct menu *menu, struct item *item, bool new_value);

/* Opens the item, or the list that holds it if it has no screen of its own. NULL closes. */
void menu_open(struct menu *menu, struct item *item);

/* Closes an idle menu that covers an alert. Returns when to call again, or NEVER. */
nsec_t menu_yield_to_alerts(struct menu *menu);

/* Chooses what MenuKey opens; NULL restores the main menu. */
void menu_set_main(struct menu *menu, struct item *item);

/* Returns false if the menu is closed and this is not the key that opens it. */
bool menu_press(struct menu *menu, const char *name);

/* Whether this screen is the menu's, to be drawn by menu_draw(). */
bool menu_owns(const struct menu *menu, const struct screen *screen);

void menu_draw(struct menu *menu, struct painter *painter);
