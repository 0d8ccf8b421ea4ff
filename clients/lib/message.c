/* message.c - lines of text or a progress bar, laid out to fit the display. */
#include "clients/lib/message.h"

#include <stdio.h>
#include <string.h>

#include "base/display/canvas.h"

#define DURATION_MAX (366 * 24 * 60 * 60)
#define BAR_TRACK    u'·'

#define AT(member) offsetof(struct lcd_message_options, member)

const struct schema_key lcd_message_keys[] = {
	{ "duration", KEY_SECONDS, AT(duration), .max = DURATION_MAX },
	{ "priority", KEY_CHOICE, AT(priority), .choices = priority_choices },
	{ "align", KEY_CHOICE, AT(style.align), .choices = lcd_align_choices },
	{ "scroll", KEY_CHOICE, AT(style.scroll), .choices = lcd_scroll_choices },
	{ "speed", KEY_CHOICE, AT(style.speed), .choices = lcd_scroll_speed_choices },
	{ "backlight", KEY_CHOICE, AT(backlight), .choices = lcd_backlight_choices },
	{ "color", KEY_CUSTOM, AT(color), .syntax = &color_key_syntax },
	{ "brightness", KEY_INT, AT(brightness), .max = BRIGHTNESS_FULL },
	{ NULL },
};

const struct lcd_message_options lcd_message_defaults = {
	.style = { LCD_ALIGN_LEFT, LCD_SCROLL_MARQUEE, LCD_SPEED_NORMAL },
	.priority = PRIORITY_FOREGROUND,
	.backlight = LCD_BACKLIGHT_OPEN,
	.color = LCD_COLOR_BY_PRIORITY,
	.brightness = LCD_BRIGHTNESS_OPEN,
	.duration = NEVER,
};

bool lcd_message_open(struct lcd_message *message, struct lcd_server *server, const char *name,
		      const struct lcd_message_options *options)
{
	color_t color = options->color;

	*message = (struct lcd_message){ server, options, lcd_screen_new(server, name) };
	if (!message->screen)
		return false;
	if (color == LCD_COLOR_BY_PRIORITY)
		color = options->priority == PRIORITY_ALERT ? COLOR_ALERT : COLOR_DEFAULT;
	lcd_screen_set_priority(message->screen, PRIORITY_HIDDEN);
	lcd_screen_set_backlight(message->screen, options->backlight);
	lcd_screen_set_light(message->screen, color, options->brightness);
	return true;
}

void lcd_message_close(struct lcd_message *message)
{
	lcd_screen_free(message->screen);
	message->screen = NULL;
}

static const char *next_line(const char *line)
{
	line += strcspn(line, "\n");
	return line + (*line == '\n');
}

bool lcd_message_text_fits(const char *text)
{
	while (*text && lcd_cells_fit(text, strcspn(text, "\n")))
		text = next_line(text);
	return !*text;
}

static void draw_line(struct lcd_message *message, struct lcd_place place, const char *line,
		      size_t length, const struct lcd_text_style *style)
{
	struct lcd_cells cells = { 0 };

	lcd_cells_append(&cells, line, length);
	lcd_screen_draw_text(message->screen, place, cells.at, cells.count, style);
}

static struct lcd_place whole_row(const struct lcd_message *message, int row)
{
	return (struct lcd_place){ .row = row, .width = message->server->cols };
}

int lcd_message_draw_text(struct lcd_message *message, const char *text)
{
	struct lcd_text_style style = message->options->style;
	int rows = 0;

	for (const char *line = text; *line; line = next_line(line))
		rows++;
	if (rows > message->server->rows) {
		lcd_screen_set_height(message->screen, rows);
		/* LCDd would leave scrolling lines behind as the others move up. */
		if (!message->server->is_glyphd)
			style.scroll = LCD_SCROLL_OFF;
	}
	for (int row = 0; row < rows; row++, text = next_line(text))
		draw_line(message, whole_row(message, row), text, strcspn(text, "\n"), &style);
	return lcd_screen_finish(message->screen);
}

/* The label and the figure stand above the bar; on a single row, the bar takes half. */
int lcd_message_draw_progress(struct lcd_message *message, const char *label, double percent)
{
	const struct lcd_text_style *style = &message->options->style;
	int top = MAX(message->server->rows / 2 - 1, 0);
	struct lcd_place label_place = whole_row(message, top);
	struct lcd_place bar_place = whole_row(message, top + 1);
	char figure[sizeof("100%")];
	int figure_width = snprintf(figure, sizeof(figure), "%3d%%", CLAMP((int)percent, 0, 100));
	struct lcd_place figure_place = { MAX(label_place.width - figure_width, 0), top,
					  figure_width };

	if (!label)
		label = "Progress";
	label_place.width = MAX(figure_place.col - 1, 0);
	if (message->server->rows == 1) {
		label_place.width = MIN(lcd_cells_measure(label), label_place.width / 2);
		bar_place = (struct lcd_place){ .col = label_place.width + 1 };
		bar_place.width = MAX(figure_place.col - bar_place.col, 0);
	}
	draw_line(message, label_place, label, strlen(label), style);
	lcd_screen_draw_bar(message->screen, bar_place, percent / 100, BAR_TRACK);
	draw_line(message, figure_place, figure, strlen(figure), style);
	return lcd_screen_finish(message->screen);
}

void lcd_message_show(struct lcd_message *message)
{
	lcd_screen_hold(message->screen);
	lcd_screen_set_priority(message->screen, message->options->priority);
}

void lcd_message_keep(struct lcd_message *message, const char *name)
{
	lcd_message_show(message);
	lcd_screen_keep(message->screen, name, message->options->duration);
}
