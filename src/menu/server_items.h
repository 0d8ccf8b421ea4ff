/* server_items.h - the main menu, and the server's own options within it. */
#pragma once

#include "devices/devices.h"
#include "menu/item.h"
#include "model/model.h"

struct server_items;

/* Returns NULL if memory is short. */
struct server_items *server_items_new(struct model *model, const struct devices *devices);

/* The clients' menus must be gone from it. Accepts NULL. */
void server_items_free(struct server_items *items);

/* The main menu is its root. */
struct item_tree *server_items_tree(struct server_items *items);

/* Loads the current settings into the items. */
void server_items_refresh(struct server_items *items);

/* Applies an item's value to its setting. */
void server_items_apply(struct server_items *items, const struct item *item);
