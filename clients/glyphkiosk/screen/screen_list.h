/* screen_list.h - a kiosk file's screens, as they are on one connection to the server. */
#pragma once

#include "clients/glyphkiosk/common/name_index.h"
#include "clients/glyphkiosk/screen/screen.h"

/* What a kiosk file puts on the server. */
struct kiosk_content {
	struct kiosk_screen *screens; /* in the file's order */
	size_t screen_count;
	struct name_index screen_names;
	const struct kiosk_icon *glyphs;
};

/* Borrows both. The screens go up with the first update. Returns NULL if memory is short. */
struct kiosk_screen_list *screen_list_new(const struct kiosk_content *content,
					  struct lcd_server *server);

/*
 * Goes over to another file, before the old one is freed. A screen of the same name keeps its
 * place in the rotation, its turn and its scrolling. Returns 0, or -ENOMEM without a change.
 */
int screen_list_reload(struct kiosk_screen_list *list, const struct kiosk_content *content);

/* Takes screens and glyphs off the server. Accepts NULL. */
void screen_list_free(struct kiosk_screen_list *list);

/* Takes the id of a screen that has become visible, or is so no longer. */
void screen_list_set_visible(struct kiosk_screen_list *list, const char *id, bool visible);

/* The screen that has a page visible, or NULL. */
const struct kiosk_screen *screen_list_visible(const struct kiosk_screen_list *list);

/* Samples what is visible, watched or soon due, and sends what has changed. Returns 0 or -ENOMEM.
 */
int screen_list_update(struct kiosk_screen_list *list, struct kiosk_tick *tick);
