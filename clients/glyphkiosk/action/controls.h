/* controls.h - a kiosk file's keys, menu and dialog, on one connection to the server. */
#pragma once

#include "clients/glyphkiosk/action/menu.h"
#include "clients/glyphkiosk/screen/screen_list.h"

/* Borrows all four, and sends the menu. NULL if memory is short. */
struct kiosk_controls *controls_new(struct kiosk_action *actions, const struct kiosk_menu *menu,
				    const struct kiosk_screen_list *screens,
				    struct lcd_server *server);

/* Takes keys, menu and dialog off the server. Accepts NULL. */
void controls_free(struct kiosk_controls *controls);

/* Takes any event from the server, after the screens have. An update must follow. */
void controls_take_event(struct kiosk_controls *controls, const char *line);

/* Returns 0 or -ENOMEM. */
int controls_update(struct kiosk_controls *controls, struct kiosk_tick *tick);
