/* screen_list.h - a kiosk file's screens, as they are on one connection to the server. */
#pragma once

#include "clients/glyphkiosk/screen/screen.h"

/* What a kiosk file puts on the server. */
struct kiosk_content {
	struct kiosk_screen *screens; /* in the file's order */
	const struct kiosk_icon *glyphs;
};

/* Borrows both. The screens go up with the first update. Returns NULL if memory is short. */
struct kiosk_screen_list *screen_list_new(const struct kiosk_content *content,
					  struct lcd_server *server);

/* Takes screens and glyphs off the server. Accepts NULL. */
void screen_list_free(struct kiosk_screen_list *list);

/* Takes the id of a screen that has become visible, or is so no longer. */
void screen_list_set_visible(struct kiosk_screen_list *list, const char *id, bool visible);

/* The screen that has a page visible, or NULL. */
const struct kiosk_screen *screen_list_visible(const struct kiosk_screen_list *list);

/* Samples what is visible or watched, and sends what has changed. Returns 0 or -ENOMEM. */
int screen_list_update(struct kiosk_screen_list *list, struct kiosk_tick *tick);
