/* client.h - one client, and the lines that go to it. */
#pragma once

#include "config/addresses.h"
#include "model/glyphs.h"
#include "model/screen.h"

/* Where a client's lines go. */
struct client_output {
	/* Takes whole lines. It must not call back into the model. */
	void (*write)(struct client_output *output, const char *lines, size_t length);
	/* Is charged for a long queue of lines that are not yet sent. May be NULL. */
	struct account *backlog;
};

struct client {
	char *name; /* NULL until it is given one */
	uint64_t number;
	char peer[ADDRESS_TEXT_SIZE];
	/* NULL for a keeper: a client with no connection, which holds one kept screen. */
	struct client_output *output;
	TAILQ_ENTRY(client) link;
	struct account account;

	bool has_encoding; /* its own `encoding` overrides the setting */
	enum text_encoding encoding;
	int frame_interval; /* in which its times count, in microseconds; 0 for the server's */

	struct screen_list screens;
	struct index screens_by_id;
	size_t screen_count;
	struct backlight_mode backlight;
	struct key_set keys;
	struct glyph_set glyphs;
	struct screen_list deleted; /* lately, the newest first; see rebuild.h */

	/* Its menu items, if it has any. The menu allocates and frees them. */
	struct item_tree *menu;
};

TAILQ_HEAD(client_list, client);

/*
 * Sends one line. Line ends that came in with the arguments are written as \n
 * and \r, so that no id or name can forge a line. Does nothing for NULL, which
 * is the owner of the server's own screens and menu items.
 */
void client_send(const struct client *client, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * The length to which replies cut a word, for "%.*s": 40 bytes, or a little
 * less rather than split a character, since some clients decode strictly.
 */
int client_clip(const char *word);
