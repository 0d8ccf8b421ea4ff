/* message_screen.h - makes a screen of a message. */
#pragma once

#include "base/display/message.h"
#include "model/model.h"

/*
 * Gives a new client the screen that glyphctl would build. Returns NULL if
 * refused; the client may then hold a part of it, and must be removed.
 */
struct screen *message_screen_add(struct model *model, struct client *client, const char *name,
				  const struct message *message);
