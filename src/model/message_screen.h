/* message_screen.h - makes a screen of a message. */
#pragma once

#include "base/display/message.h"
#include "model/model.h"

/*
 * Gives a new, named client the screen that glyphctl would build, still hidden. Returns
 * false if refused; the client may then hold a part of it, and must be removed.
 */
bool message_screen_add(struct model *model, struct client *client, const struct message *message);

/* Sets its priority and its light. */
void message_screen_show(struct model *model, struct screen *screen,
			 const struct message_options *options);
