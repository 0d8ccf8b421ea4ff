/* message.c - shows a message on a screen of the server. */
#include "clients/lib/message.h"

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
	int rows = message_lay_out(message, surface);

	if (rows > surface->rows)
		lcd_screen_set_height(screen, rows);
	return lcd_screen_finish(screen);
}

void lcd_message_show(struct lcd_screen *screen, const struct message_options *options)
{
	lcd_screen_hold(screen);
	lcd_screen_set_priority(screen, options->priority);
}
