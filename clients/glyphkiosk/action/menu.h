/* menu.h - the actions' entries in the server's menu. */
#pragma once

#include "clients/glyphkiosk/action/action.h"
#include "clients/glyphkiosk/common/name_index.h"

enum menu_button {
	BUTTON_ENTER,
	BUTTON_UP,
	BUTTON_DOWN,
	BUTTON_LEFT,
	BUTTON_RIGHT,
	MENU_BUTTONS,
};

struct kiosk_menu {
	const char *title;
	/* The server's names for keys; "" for none. */
	const char *open_key;
	const char *keys[MENU_BUTTONS]; /* for questions and numbers */

	struct kiosk_menu_entry *entries, *last; /* each after the submenu that it is in */
	struct name_index paths;
};

/* Adds an entry by a path such as "System/Reboot". Returns its label, or NULL after a report. */
const char *kiosk_menu_add(struct kiosk_menu *menu, struct kiosk_loader *loader, const char *path,
			   struct kiosk_action *action);

/* Names the client by the menu's title, and adds the entries to the server; or removes them. */
void kiosk_menu_send(const struct kiosk_menu *menu, struct lcd_server *server);
void kiosk_menu_remove(const struct kiosk_menu *menu, struct lcd_server *server);

/* The action of the entry that the server has selected, or NULL. */
struct kiosk_action *kiosk_menu_find(const struct kiosk_menu *menu, const char *id);
