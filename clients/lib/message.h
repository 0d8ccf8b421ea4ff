/* message.h - shows a message on a screen of the server. */
#pragma once

#include "base/display/message.h"
#include "clients/lib/screen.h"

/* Adds an empty, hidden screen with the options' light. NULL if memory is short. */
struct lcd_screen *lcd_message_screen(struct lcd_server *server, const char *name,
				      const struct message_options *options);

/* Replaces the screen's picture. Returns as lcd_screen_finish(). */
int lcd_message_draw(struct lcd_screen *screen, const struct message *message);

/* Gives the screen its priority, and turns that last until its text has been seen. */
void lcd_message_show(struct lcd_screen *screen, const struct message_options *options);

/* A place on the server for one message at a time. Start with the name set, and the rest zero. */
struct lcd_message_slot {
	const char *name;
	char screen_id[LCD_SCREEN_ID_SIZE]; /* where the server cannot keep it */
};

/*
 * Leaves a message to the server, in place of the slot's last. glyphd treats it as a post. LCDd
 * shows it for its duration and at least one pass, while the connection lasts. 0 or -ENOMEM.
 */
int lcd_message_post(struct lcd_server *server, struct lcd_message_slot *slot,
		     const struct message *message);

void lcd_message_clear(struct lcd_server *server, struct lcd_message_slot *slot);

/* Those two draw these refusals for a message that has gone by itself. */
bool lcd_message_refusal_is_harmless(const char *reason);
