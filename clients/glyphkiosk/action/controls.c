/* controls.c - a kiosk file's keys, menu and dialog, on one connection to the server. */
#include "clients/glyphkiosk/action/controls.h"

#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/glyphkiosk/action/dialog.h"

struct kiosk_controls {
	struct kiosk_action *actions;
	const struct kiosk_menu *menu;
	const struct kiosk_screen_list *screens;
	struct lcd_server *server;
	const struct kiosk_screen *last_visible;
	struct kiosk_dialog dialog;
	bool holds_open_key, holds_dialog_key[MENU_BUTTONS];
};

/* Who is to have the keys. */
enum key_user {
	KEYS_FOR_NOBODY,
	KEYS_FOR_ACTIONS,
	KEYS_FOR_DIALOG,
};

static void set_reserved(struct lcd_server *server, const char *key, bool exclusive, bool *reserved,
			 bool wanted)
{
	struct lcd_quoted quoted;

	if (!key || !*key || wanted == *reserved)
		return;
	*reserved = wanted;
	lcd_server_quote(server, key, &quoted);
	if (wanted)
		lcd_server_send(server, "client_add_key %s %s",
				exclusive ? "-exclusively" : "-shared", quoted.text);
	else
		lcd_server_send(server, "client_del_key %s", quoted.text);
}

/* Does just the reserving, or just the releasing. */
static void change_keys(struct kiosk_controls *controls, enum key_user user, bool reserving)
{
	const struct kiosk_screen *visible = screen_list_visible(controls->screens);
	const struct kiosk_menu *menu = controls->menu;

	for (struct kiosk_action *action = controls->actions; action; action = action->next)
		if (reserving ==
		    (user == KEYS_FOR_ACTIONS && (!action->screen || action->screen == visible)))
			set_reserved(controls->server, action->key, action->exclusive,
				     &action->reserved, reserving);
	if (reserving == (user == KEYS_FOR_ACTIONS && menu->entries))
		set_reserved(controls->server, menu->open_key, false, &controls->holds_open_key,
			     reserving);
	for (int button = 0; button < MENU_BUTTONS; button++)
		if (reserving == (user == KEYS_FOR_DIALOG))
			set_reserved(controls->server, menu->keys[button], false,
				     &controls->holds_dialog_key[button], reserving);
}

/* Releasing comes first, since two screens may each want the same key for themselves. */
static void give_keys(struct kiosk_controls *controls, enum key_user user)
{
	change_keys(controls, user, false);
	change_keys(controls, user, true);
}

static void update_keys(struct kiosk_controls *controls)
{
	const struct kiosk_screen *visible = screen_list_visible(controls->screens);

	if (visible)
		controls->last_visible = visible;
	give_keys(controls,
		  controls->dialog.stage == DIALOG_CLOSED ? KEYS_FOR_ACTIONS : KEYS_FOR_DIALOG);
}

struct kiosk_controls *controls_new(struct kiosk_action *actions, const struct kiosk_menu *menu,
				    const struct kiosk_screen_list *screens,
				    struct lcd_server *server)
{
	struct kiosk_controls *controls = malloc(sizeof(*controls));

	if (!controls)
		return NULL;
	*controls = (struct kiosk_controls){ actions, menu, screens, server };
	kiosk_menu_send(menu, server);
	update_keys(controls);
	return controls;
}

void controls_free(struct kiosk_controls *controls)
{
	if (!controls)
		return;
	dialog_close(&controls->dialog);
	give_keys(controls, KEYS_FOR_NOBODY);
	kiosk_menu_remove(controls->menu, controls->server);
	free(controls);
}

static void begin(struct kiosk_controls *controls, struct kiosk_action *action)
{
	action->started_on = controls->last_visible;
	dialog_begin(&controls->dialog, action);
}

static void press(struct kiosk_controls *controls, const char *key)
{
	const struct kiosk_menu *menu = controls->menu;
	bool is_used = false;

	for (int button = 0; button < MENU_BUTTONS; button++) {
		if (controls->holds_dialog_key[button] && strcmp(menu->keys[button], key) == 0) {
			dialog_press(&controls->dialog, (enum menu_button)button);
			return;
		}
	}
	for (struct kiosk_action *action = controls->actions; action; action = action->next) {
		if (action->reserved && strcmp(action->key, key) == 0) {
			log_info("[action %s]: started by the key %s", action->name, key);
			begin(controls, action);
			is_used = true;
		}
	}
	if (!is_used && controls->holds_open_key && strcmp(menu->open_key, key) == 0)
		lcd_server_send(controls->server, "menu_goto \"\"");
}

void controls_take_event(struct kiosk_controls *controls, const char *line)
{
	const char *shown = lcd_after_word(line, "listen");
	const char *hidden = lcd_after_word(line, "ignore");
	const char *key = lcd_after_word(line, "key");
	const char *entry = lcd_after_word(line, "menuevent select");
	struct kiosk_action *chosen = entry ? kiosk_menu_find(controls->menu, entry) : NULL;

	if (shown || hidden)
		dialog_set_visible(&controls->dialog, shown ? shown : hidden, shown);
	if (key)
		press(controls, key);
	if (chosen) {
		log_info("[action %s]: started from the menu", chosen->name);
		begin(controls, chosen);
	}
	update_keys(controls);
}

int controls_update(struct kiosk_controls *controls, struct kiosk_tick *tick)
{
	int result = dialog_update(&controls->dialog, controls->actions, controls->server, tick);

	update_keys(controls);
	return result;
}
