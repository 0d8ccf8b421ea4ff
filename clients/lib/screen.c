/* screen.c - a screen on the server, to which only changes are sent. */
#include "clients/lib/screen.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The protocol's unit of time. */
#define FRAME (SECOND / 8)

/* A widget that the server has. Its id is its type, row and number: hbar1_0. */
struct lcd_sent_widget {
	struct lcd_sent_widget *next; /* in its row */
	enum lcd_widget_type type;
	int number;
	struct lcd_place place;
	bool drawn; /* in the picture being made */
	char *data; /* what it was last set to; NULL if that is unknown */
};

struct lcd_screen {
	struct lcd_server *server;
	struct lcd_surface surface;
	char id[LCD_SCREEN_ID_SIZE];
	enum screen_priority priority;
	enum lcd_backlight backlight;
	color_t color;
	int brightness;
	nsec_t duration; /* as the caller set it */
	nsec_t turn;	 /* as the server has it, which may be longer for a pass */
	bool holds;
	bool kept;
	struct lcd_sent_widget **rows;
	int row_count;
	bool incomplete;
	/* The time for one pass: through the rows, the finished lines, and those being drawn. */
	nsec_t rows_pass, lines_pass, drawn_pass;
};

static void set_option(struct lcd_screen *screen, const char *option, const char *value)
{
	lcd_server_send(screen->server, "screen_set %s -%s %s", screen->id, option, value);
}

static void set_number(struct lcd_screen *screen, const char *option, int value)
{
	lcd_server_send(screen->server, "screen_set %s -%s %d", screen->id, option, value);
}

/* `verb` is the command's name, and `rest` what follows the widget's id. */
static void send_to_widget(struct lcd_screen *screen, const char *verb,
			   const struct lcd_sent_widget *widget, const char *rest)
{
	lcd_server_send(screen->server, "%s %s " LCD_WIDGET_ID "%s%s", verb, screen->id,
			lcd_widget_type_names[widget->type], widget->place.row, widget->number,
			*rest ? " " : "", rest);
}

static bool overlap(struct lcd_place a, struct lcd_place b)
{
	return a.col < b.col + b.width && b.col < a.col + a.width;
}

/*
 * The widget to use for something at that place, or NULL if memory is short. A scroller has its
 * position on the server, so it stays with its text, whatever comes and goes around it.
 */
static struct lcd_sent_widget *claim_widget(struct lcd_screen *screen, enum lcd_widget_type type,
					    struct lcd_place place)
{
	struct lcd_sent_widget **link;
	int number = 0;

	if (place.row >= screen->row_count) {
		struct lcd_sent_widget **rows =
			reallocarray(screen->rows, (size_t)place.row + 1, sizeof(void *));

		if (!rows)
			return NULL;
		screen->rows = rows;
		while (screen->row_count <= place.row)
			rows[screen->row_count++] = NULL;
	}
	for (link = &screen->rows[place.row]; *link; link = &(*link)->next) {
		if ((*link)->type != type)
			continue;
		if (!(*link)->drawn && (type != LCD_SCROLLER || overlap((*link)->place, place)))
			return *link;
		number = (*link)->number + 1;
	}
	*link = malloc(sizeof(**link));
	if (*link) {
		**link = (struct lcd_sent_widget){ .type = type, .number = number, .place = place };
		send_to_widget(screen, "widget_add", *link, lcd_widget_type_names[type]);
	}
	return *link;
}

static void PRINTF_LIKE(4, 5) draw(struct lcd_screen *screen, enum lcd_widget_type type,
				   struct lcd_place place, const char *format, ...)
{
	struct lcd_sent_widget *widget = claim_widget(screen, type, place);
	char data[LCD_COMMAND_SIZE];
	va_list arguments;

	if (!widget) {
		screen->incomplete = true;
		return;
	}
	widget->drawn = true;
	widget->place = place;

	va_start(arguments, format);
	vsnprintf(data, sizeof(data), format, arguments);
	va_end(arguments);
	if (widget->data && strcmp(widget->data, data) == 0)
		return;
	send_to_widget(screen, "widget_set", widget, data);
	free(widget->data);
	widget->data = strdup(data);
}

static void forget_widget(struct lcd_sent_widget **link)
{
	struct lcd_sent_widget *widget = *link;

	*link = widget->next;
	free(widget->data);
	free(widget);
}

/* LCDd scrolls by its own clock, so only a whole cycle is sure to show every character. */
static nsec_t scroll_cycle(const struct lcd_widget *scroller)
{
	int length = scroller->count;
	int width = scroller->place.width;
	int steps = scroller->direction == 'm' ? length + width / 2 : 2 * (length - width + 1);

	if (scroller->direction == 'p')
		steps = howmany(length, width * scroller->height);
	return FRAME * steps * scroller->speed;
}

static void draw_widget(struct lcd_surface *surface, const struct lcd_widget *widget)
{
	struct lcd_screen *screen = container_of(surface, struct lcd_screen, surface);
	int x = widget->place.col + 1;
	int y = widget->place.row + 1;
	struct lcd_quoted quoted;

	lcd_server_quote_cells(screen->server, widget->cells, widget->count, &quoted);
	if (widget->type == LCD_HBAR) {
		draw(screen, LCD_HBAR, widget->place, "%d %d %d", x, y, widget->dots);
	} else if (widget->type == LCD_STRING) {
		draw(screen, LCD_STRING, widget->place, "%d %d %s", x, y, quoted.text);
	} else {
		draw(screen, LCD_SCROLLER, widget->place, "%d %d %d %d %c %d %s", x, y,
		     x + widget->place.width - 1, y + widget->height - 1, widget->direction,
		     widget->speed, quoted.text);
		screen->drawn_pass = MAX(screen->drawn_pass, scroll_cycle(widget));
	}
}

struct lcd_screen *lcd_screen_new(struct lcd_server *server, const char *name)
{
	struct lcd_screen *screen = malloc(sizeof(*screen));
	struct lcd_quoted quoted;

	if (!screen)
		return NULL;
	*screen = (struct lcd_screen){ .server = server,
				       .priority = PRIORITY_INFO,
				       .brightness = LCD_BRIGHTNESS_OPEN,
				       .duration = LCD_USUAL_TURN,
				       .turn = LCD_USUAL_TURN };
	screen->surface = (struct lcd_surface){
		.cols = server->cols,
		.rows = server->rows,
		.cell_width = server->cell_width,
		.frame = FRAME,
		.is_glyphd = server->is_glyphd,
		.paged_cells_max = server->since_0_3 ? LCD_CELLS_MAX : 0,
		.add = draw_widget,
	};
	snprintf(screen->id, sizeof(screen->id), "s%u", ++server->screens_added);
	lcd_server_send(server, "screen_add %s", screen->id);
	set_option(screen, "name", lcd_server_quote(server, name, &quoted));
	set_option(screen, "heartbeat", "off");
	if (server->since_0_2)
		set_option(screen, "rotate", "on");
	return screen;
}

void lcd_screen_free(struct lcd_screen *screen)
{
	if (!screen)
		return;
	if (!screen->kept)
		lcd_server_send(screen->server, "screen_del %s", screen->id);
	for (int row = 0; row < screen->row_count; row++)
		while (screen->rows[row])
			forget_widget(&screen->rows[row]);
	free(screen->rows);
	free(screen);
}

const char *lcd_screen_id(const struct lcd_screen *screen)
{
	return screen->id;
}

void lcd_screen_set_priority(struct lcd_screen *screen, enum screen_priority priority)
{
	if (priority != screen->priority)
		set_option(screen, "priority", priority_name(priority));
	screen->priority = priority;
}

void lcd_screen_set_backlight(struct lcd_screen *screen, enum lcd_backlight backlight)
{
	if (backlight == screen->backlight)
		return;
	/* LCDd adds these to the state before, and would start from dark. */
	if (backlight == LCD_BACKLIGHT_BLINK || backlight == LCD_BACKLIGHT_FLASH)
		set_option(screen, "backlight", "on");
	set_option(screen, "backlight", text_choice_name(lcd_backlight_choices, (int)backlight));
	screen->backlight = backlight;
}

void lcd_screen_set_light(struct lcd_screen *screen, color_t color, int brightness)
{
	char text[COLOR_TEXT_SIZE];

	if (!screen->server->since_0_2)
		return;
	if (color != screen->color)
		set_option(screen, "color", color_format(color, text));
	if (brightness != screen->brightness && brightness == LCD_BRIGHTNESS_OPEN)
		set_option(screen, "brightness", "open");
	else if (brightness != screen->brightness)
		set_number(screen, "brightness", brightness);
	screen->color = color;
	screen->brightness = brightness;
}

static void set_turn(struct lcd_screen *screen, nsec_t turn)
{
	set_number(screen, "duration", (int)CLAMP((turn + FRAME / 2) / FRAME, 1, INT_MAX));
	screen->turn = turn;
}

void lcd_screen_set_duration(struct lcd_screen *screen, nsec_t duration)
{
	screen->duration = duration;
	set_turn(screen, duration);
}

void lcd_screen_set_height(struct lcd_screen *screen, int rows)
{
	screen->rows_pass = rows * LCD_ROW_TIME;
	set_number(screen, "hgt", rows);
	lcd_screen_set_duration(screen, screen->rows_pass);
}

nsec_t lcd_screen_pass_time(const struct lcd_screen *screen)
{
	return MIN(MAX(screen->rows_pass, screen->lines_pass), LCD_HOLD_MAX);
}

/* For a server that cannot hold a screen itself. A tall screen's duration sets its speed. */
static void fit_duration_to_pass(struct lcd_screen *screen)
{
	nsec_t turn = MAX(lcd_screen_pass_time(screen), screen->duration);

	if (screen->holds && !screen->server->since_0_2 && !screen->rows_pass &&
	    turn != screen->turn)
		set_turn(screen, turn);
}

void lcd_screen_hold(struct lcd_screen *screen)
{
	screen->holds = true;
	if (screen->server->since_0_2)
		set_number(screen, "hold", LCD_HOLD_MAX / FRAME);
	fit_duration_to_pass(screen);
}

void lcd_screen_keep(struct lcd_screen *screen, const char *name, nsec_t lifetime)
{
	char seconds[32] = "";
	struct lcd_quoted quoted;

	screen->kept = true;
	if (!screen->server->is_glyphd) {
		if (lifetime != NEVER)
			set_number(screen, "timeout",
				   (int)CLAMP(MAX(lifetime, lcd_screen_pass_time(screen)) / FRAME,
					      1, INT_MAX));
		return;
	}
	if (lifetime != NEVER)
		snprintf(seconds, sizeof(seconds), " %" PRId64 ".%09" PRId64, lifetime / SECOND,
			 lifetime % SECOND);
	lcd_server_send(screen->server, "screen_keep %s %s%s", screen->id,
			lcd_server_quote(screen->server, name, &quoted), seconds);
}

struct lcd_surface *lcd_screen_surface(struct lcd_screen *screen)
{
	return &screen->surface;
}

void lcd_screen_draw_column(struct lcd_screen *screen, int col, int row, int dots)
{
	draw(screen, LCD_VBAR, (struct lcd_place){ col, row }, "%d %d %d", col + 1, row + 1, dots);
}

void lcd_screen_draw_icon(struct lcd_screen *screen, int col, int row, const char *name)
{
	draw(screen, LCD_ICON, (struct lcd_place){ col, row }, "%d %d %s", col + 1, row + 1, name);
}

void lcd_screen_draw_big_digit(struct lcd_screen *screen, int col, int digit)
{
	draw(screen, LCD_NUM, (struct lcd_place){ col }, "%d %d", col + 1, digit);
}

int lcd_screen_big_digit_rows(const struct lcd_server *server)
{
	return server->rows >= 4 ? 4 : server->rows >= 2 ? 2 : 0;
}

int lcd_screen_finish(struct lcd_screen *screen)
{
	int result = screen->incomplete ? -ENOMEM : 0;

	for (int row = 0; row < screen->row_count; row++) {
		for (struct lcd_sent_widget **link = &screen->rows[row]; *link;) {
			if ((*link)->drawn) {
				(*link)->drawn = false;
				link = &(*link)->next;
			} else {
				send_to_widget(screen, "widget_del", *link, "");
				forget_widget(link);
			}
		}
	}
	screen->incomplete = false;
	screen->lines_pass = screen->drawn_pass;
	screen->drawn_pass = 0;
	fit_duration_to_pass(screen);
	return result;
}
