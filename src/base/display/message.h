/* message.h - lines of text or a progress bar, and their layout as widgets. */
#pragma once

#include "base/display/color.h"
#include "base/display/lcd_widget.h"
#include "base/display/protocol_names.h"
#include "base/text/text.h"

struct message_options {
	struct lcd_text_style style;
	enum screen_priority priority;
	enum lcd_backlight backlight;
	color_t color;	 /* or MESSAGE_COLOR_BY_PRIORITY */
	int brightness;	 /* or LCD_BRIGHTNESS_OPEN */
	nsec_t duration; /* how long it exists, or NEVER */
};

/* Red for an alert, and else the panel's own. No real color has this value. */
#define MESSAGE_COLOR_BY_PRIORITY ((color_t)1)

extern const struct message_options message_defaults;

/* For a bar that has no label of its own. */
#define MESSAGE_PROGRESS_LABEL "Progress"

struct message {
	const char *text; /* UTF-8, with LF between lines; or the label of the bar */
	bool has_progress;
	double progress; /* from 0 to 100 */
	struct message_options options;
};

/* The options' color, with MESSAGE_COLOR_BY_PRIORITY resolved. */
color_t message_color(const struct message_options *options);

/* Whether all of it would show: it is wrapped, or no line is over LCD_CELLS_MAX. */
bool message_fits(const struct message *message);

/* Gives the surface its widgets. Returns their height, which may be above the surface's. */
int message_lay_out(const struct message *message, struct lcd_surface *surface);

/* The least time for a wrapped message, even if it has one page, of so many cells. Else 0. */
nsec_t message_reading_time(const struct message *message, int page_cells);

/* How many rows the text has at that width, on all its pages. */
int message_rows(const struct message *message, int cols);

#define MESSAGE_NAME_SIZE (LCD_CELLS_MAX * UTF8_MAX + 1)

/* Spells a name as glyphctl sends it. Returns false if it is empty or too long. */
bool message_clean_name(const char *name, char clean[MESSAGE_NAME_SIZE]);
