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
