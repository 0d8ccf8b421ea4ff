/* message.c - shows a message on a screen of the server. */
#include "clients/lib/message.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

struct lcd_screen *lcd_message_screen(struct lcd_server *server, const char *name,
				      const struct message_options *options)
{
	struct lcd_screen *screen = lcd_screen_new(server, name);

	if (!screen)
		return NULL;
	lcd_screen_set_priority(screen, PRIORITY_HIDDEN);
	lcd_screen_set_backlight(screen, options->backlight);
	lcd_screen_set_light(screen, message_color(options), options->brightness);
	return screen;
}

int lcd_message_draw(struct lcd_screen *screen, const struct message *message)
{
	struct lcd_surface *surface = lcd_screen_surface(screen);
	nsec_t reading_time = message_reading_time(message, surface->cols * surface->rows);
	int rows = message_lay_out(message, surface);

	if (rows > surface->rows)
		lcd_screen_set_height(screen, rows);
	else if (reading_time > LCD_USUAL_TURN)
		lcd_screen_set_duration(screen, reading_time);
	return lcd_screen_finish(screen);
}

void lcd_message_show(struct lcd_screen *screen, const struct message_options *options)
{
	lcd_screen_hold(screen);
	lcd_screen_set_priority(screen, options->priority);
}

static void delete_screen(struct lcd_server *server, struct lcd_message_slot *slot)
{
	if (*slot->screen_id)
		lcd_server_send(server, "screen_del %s", slot->screen_id);
	*slot->screen_id = '\0';
}

int lcd_message_post(struct lcd_server *server, struct lcd_message_slot *slot,
		     const struct message *message)
{
	struct lcd_screen *screen = lcd_message_screen(server, slot->name, &message->options);
	int result = screen ? lcd_message_draw(screen, message) : -ENOMEM;

	if (result == 0) {
		lcd_message_show(screen, &message->options);
		lcd_screen_keep(screen, slot->name, message->options.duration);
		delete_screen(server, slot);
		snprintf(slot->screen_id, sizeof(slot->screen_id), "%s", lcd_screen_id(screen));
		/* Or one that glyphd has refused to keep would stay for ever. */
		if (server->is_glyphd)
			delete_screen(server, slot);
	}
	lcd_screen_free(screen);
	return result;
}

void lcd_message_clear(struct lcd_server *server, struct lcd_message_slot *slot)
{
	struct lcd_quoted quoted;

	if (server->is_glyphd)
		lcd_server_send(server, "kept_del %s",
				lcd_server_quote(server, slot->name, &quoted));
	delete_screen(server, slot);
}

bool lcd_message_refusal_is_harmless(const char *reason)
{
	return strcmp(reason, "Unknown screen id") == 0 ||
	       strcmp(reason, "Unknown kept screen") == 0;
}
