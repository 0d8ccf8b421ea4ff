/* notify.c - Home Assistant's messages and alerts, which are left to the server as posts are. */
#include "clients/glyphkiosk/home_assistant/notify.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/text/encoding.h"
#include "base/text/scan.h"

#define NAME_START "home-assistant-"

/* A message stays until it has been seen, and this much takes minutes on a small panel. */
#define TEXT_BYTES_MAX 1000
#define CUT_MARK       "..."

static struct lcd_message_slot *find_slot(struct ha_messages *messages, const char *text)
{
	struct ha_message *message;
	char name[sizeof(message->name)] = "";

	snprintf(name, sizeof(name), NAME_START "%08" PRIx32,
		 hash_bytes(HASH_START, text, strlen(text)));
	for (message = messages->all; message < messages->all + HA_MESSAGES_MAX; message++)
		if (strcmp(message->name, name) == 0)
			return &message->slot;
	message = &messages->all[messages->next++ % HA_MESSAGES_MAX];
	message->slot.name = memcpy(message->name, name, sizeof(name));
	return &message->slot;
}

const char *notify_show(struct ha_messages *messages, struct lcd_server *server,
			const char *payload, size_t length, enum screen_priority priority,
			nsec_t duration)
{
	struct message message = { .options = message_defaults };
	char *clean = encoding_clean_data(payload, length, NULL);
	const char *problem = NULL;
	char *text;

	if (!clean)
		return "out of memory";
	message.text = text = trim_blanks(clean);
	if (strlen(text) > TEXT_BYTES_MAX + strlen(CUT_MARK))
		memcpy(text + encoding_whole_length(text, TEXT_BYTES_MAX), CUT_MARK,
		       sizeof(CUT_MARK));
	message.options.style.scroll = LCD_SCROLL_WRAP;
	message.options.priority = priority;
	message.options.duration = duration;
	if (!*text)
		problem = "it has no text";
	else if (lcd_message_post(server, find_slot(messages, text), &message) < 0)
		problem = "out of memory";
	free(clean);
	return problem;
}

void notify_clear(struct ha_messages *messages, struct lcd_server *server)
{
	for (size_t i = 0; i < MIN(messages->next, HA_MESSAGES_MAX); i++)
		lcd_message_clear(server, &messages->all[i].slot);
	*messages = (struct ha_messages){ 0 };
	if (server->is_glyphd)
		lcd_server_send(server, "status");
}

void notify_clear_kept(struct lcd_server *server, const char *name)
{
	if (strncmp(name, NAME_START, strlen(NAME_START)) == 0)
		lcd_message_clear(server, &(struct lcd_message_slot){ name });
}

void notify_forget_screens(struct ha_messages *messages)
{
	for (size_t i = 0; i < HA_MESSAGES_MAX; i++)
		*messages->all[i].slot.screen_id = '\0';
}
