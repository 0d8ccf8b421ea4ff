/*
 * message.h - lines of text or a progress bar, laid out to fit the display.
 *
 * This is the picture of glyphctl and of the web port's posts. It needs no
 * socket: the commands go to whatever the server's `send` is.
 */
#pragma once

#include "base/config/schema.h"
#include "clients/lib/screen.h"

struct lcd_message_options {
	struct lcd_text_style style;
	enum screen_priority priority;
	enum lcd_backlight backlight;
	color_t color;	 /* or LCD_COLOR_BY_PRIORITY */
	int brightness;	 /* or LCD_BRIGHTNESS_OPEN */
	nsec_t duration; /* how long it exists, or NEVER */
};

/* Red for an alert, and else the panel's own. No real color has this value. */
#define LCD_COLOR_BY_PRIORITY ((color_t)1)

extern const struct lcd_message_options lcd_message_defaults;

/* The options by the names that users give them, for schema_find() and schema_parse(). */
extern const struct schema_key lcd_message_keys[];

struct lcd_message {
	struct lcd_server *server;
	const struct lcd_message_options *options;
	struct lcd_screen *screen;
};

/*
 * Adds an empty, hidden screen, which lcd_message_show() or lcd_message_keep()
 * reveals. The server and the options are borrowed. False if memory is short.
 */
bool lcd_message_open(struct lcd_message *message, struct lcd_server *server, const char *name,
		      const struct lcd_message_options *options);

/* Removes the screen, unless it has been kept. */
void lcd_message_close(struct lcd_message *message);

/* Whether no line of the text has more than LCD_CELLS_MAX characters. */
bool lcd_message_text_fits(const char *text);

/*
 * Each replaces the picture, and returns as lcd_screen_finish(). The text has a
 * row for each line; if the display has fewer, they move up one by one. The
 * percentage is from 0 to 100, and a NULL label reads "Progress".
 */
int lcd_message_draw_text(struct lcd_message *message, const char *text);
int lcd_message_draw_progress(struct lcd_message *message, const char *label, double percent);

void lcd_message_show(struct lcd_message *message);

/*
 * Shows the screen and leaves it in glyphd under `name`, for the options'
 * duration, which must not be 0. Call it once the server has taken the whole
 * picture: a screen that it replaces then hands over its turn without a gap.
 */
void lcd_message_keep(struct lcd_message *message, const char *name);
