/* notify.h - Home Assistant's messages and alerts, which are left to the server as posts are. */
#pragma once

#include "clients/lib/message.h"

/* As many as glyphd keeps. */
#define HA_MESSAGES_MAX 32

/* Those that may still be on the server, the oldest at `next`. Starts zeroed. */
struct ha_messages {
	struct ha_message {
		char name[32];
		struct lcd_message_slot slot;
	} all[HA_MESSAGES_MAX];
	size_t next;
};

/*
 * Shows a payload as plain text, for at least one pass. It replaces only a message with the same
 * text. Returns NULL, or else why it cannot be shown.
 */
const char *notify_show(struct ha_messages *messages, struct lcd_server *server,
			const char *payload, size_t length, enum screen_priority priority,
			nsec_t duration);

/* Takes them all off. Asks glyphd for its `status`, to find those of an earlier run too. */
void notify_clear(struct ha_messages *messages, struct lcd_server *server);

/* Takes the name of a kept screen in that answer, and deletes the screen if it is one of these. */
void notify_clear_kept(struct lcd_server *server, const char *name);

/* After a loss of the server, on which the screens have gone that it does not keep. */
void notify_forget_screens(struct ha_messages *messages);
