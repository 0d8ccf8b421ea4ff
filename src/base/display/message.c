/* message.c - lines of text or a progress bar, and their layout as widgets. */
#include "base/display/message.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

#define BAR_TRACK u'·'

const struct message_options message_defaults = {
	.style = { LCD_ALIGN_LEFT, LCD_SCROLL_MARQUEE, LCD_SPEED_NORMAL },
	.priority = PRIORITY_FOREGROUND,
	.backlight = LCD_BACKLIGHT_OPEN,
	.color = MESSAGE_COLOR_BY_PRIORITY,
	.brightness = LCD_BRIGHTNESS_OPEN,
	.duration = NEVER,
};

color_t message_color(const struct message_options *options)
{
	if (options->color != MESSAGE_COLOR_BY_PRIORITY)
		return options->color;
	return options->priority == PRIORITY_ALERT ? COLOR_ALERT : COLOR_DEFAULT;
}

static const char *next_line(const char *line)
{
	line += strcspn(line, "\n");
	return line + (*line == '\n');
}

static bool is_wrapped(const struct message *message)
{
	return message->options.style.scroll == LCD_SCROLL_WRAP && !message->has_progress;
}

bool message_fits(const struct message *message)
{
	const char *line = message->text;

	while (*line && lcd_cells_fit(line, strcspn(line, "\n")))
		line = next_line(line);
	return !*line || is_wrapped(message);
}

static void draw_line(struct lcd_surface *surface, struct lcd_place place, const char *line,
		      const struct lcd_text_style *style)
{
	struct lcd_cells cells = { 0 };

	lcd_cells_append(&cells, line, strcspn(line, "\n"));
	lcd_draw_text(surface, place, cells.at, cells.count, style);
}

static struct lcd_place whole_row(const struct lcd_surface *surface, int row)
{
	return (struct lcd_place){ .row = row, .width = surface->cols };
}

static int lay_out_lines(const struct message *message, struct lcd_surface *surface)
{
	struct lcd_text_style style = message->options.style;
	const char *line;
	int rows = 0;

	for (line = message->text; *line; line = next_line(line))
		rows++;
	/* LCDd would leave scrolling lines behind as the others move up. */
	if (rows > surface->rows && !surface->is_glyphd)
		style.scroll = LCD_SCROLL_OFF;
	line = message->text;
	for (int row = 0; row < rows; row++, line = next_line(line))
		draw_line(surface, whole_row(surface, row), line, &style);
	return rows;
}

/* Where there are no pages, the rows move up one by one. */
static int lay_out_wrapped(const struct message *message, struct lcd_surface *surface)
{
	const struct lcd_text_style *style = &message->options.style;
	uint32_t *cells = calloc(strlen(message->text) + 1, sizeof(*cells));
	int count = 0;
	int rows;

	if (!cells)
		return lay_out_lines(message, surface);
	for (const char *line = message->text; *line; line = next_line(line)) {
		count += (int)text_decode(line, strcspn(line, "\n"), TEXT_AUTO, cells + count);
		cells[count++] = '\n';
	}
	rows = lcd_draw_wrapped(surface, whole_row(surface, 0), surface->rows, cells, count, style);
	if (rows < 0)
		rows = lcd_draw_wrapped(surface, whole_row(surface, 0), INT_MAX, cells, count,
					style);
	free(cells);
	return rows;
}

/* The label and the figure stand above the bar; on a single row, the bar takes half. */
static int lay_out_progress(const struct message *message, struct lcd_surface *surface)
{
	const struct lcd_text_style *style = &message->options.style;
	int top = MAX(surface->rows / 2 - 1, 0);
	struct lcd_place label_place = whole_row(surface, top);
	struct lcd_place bar_place = whole_row(surface, top + 1);
	char figure[sizeof("100%")];
	int figure_width =
		snprintf(figure, sizeof(figure), "%3d%%", CLAMP((int)message->progress, 0, 100));
	struct lcd_place figure_place = { MAX(label_place.width - figure_width, 0), top,
					  figure_width };
	struct lcd_cells label = { 0 };

	lcd_cells_append_string(&label, message->text);
	label_place.width = MAX(figure_place.col - 1, 0);
	if (surface->rows == 1) {
		label_place.width = MIN(label.count, label_place.width / 2);
		bar_place = (struct lcd_place){ .col = label_place.width + 1 };
		bar_place.width = MAX(figure_place.col - bar_place.col, 0);
	}
	lcd_draw_text(surface, label_place, label.at, label.count, style);
	lcd_draw_bar(surface, bar_place, message->progress / 100, BAR_TRACK);
	draw_line(surface, figure_place, figure, style);
	return surface->rows;
}

int message_lay_out(const struct message *message, struct lcd_surface *surface)
{
	if (message->has_progress)
		return lay_out_progress(message, surface);
	return (is_wrapped(message) ? lay_out_wrapped : lay_out_lines)(message, surface);
}

nsec_t message_reading_time(const struct message *message, int page_cells)
{
	int cells = is_wrapped(message) ? lcd_cells_measure(message->text) : 0;

	return cells ? lcd_page_time(MIN(cells, page_cells), message->options.style.speed) : 0;
}

static void discard(struct lcd_surface *surface, const struct lcd_widget *widget)
{
}

int message_rows(const struct message *message, int cols)
{
	return message_lay_out(message, &(struct lcd_surface){ cols, INT_MAX, .add = discard });
}

bool message_clean_name(const char *name, char clean[MESSAGE_NAME_SIZE])
{
	struct lcd_cells cells = { 0 };

	lcd_cells_append_string(&cells, name);
	for (int i = 0; i < cells.count; i++)
		clean += text_encode(cells.at[i], clean);
	*clean = '\0';
	return *name && lcd_cells_fit(name, strlen(name));
}
