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

/* A turn at the servers' default WaitTime. */
#define USUAL_TURN (4 * SECOND)

/* How long each row has on a screen that is taller than the display. */
#define TIME_PER_ROW (3 * SECOND / 2)

enum lcd_widget_type {
	WIDGET_STRING,
	WIDGET_SCROLLER,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_ICON,
	WIDGET_NUM,
	WIDGET_TYPES,
};

static const char *const type_names[WIDGET_TYPES] = {
	[WIDGET_STRING] = "string", [WIDGET_SCROLLER] = "scroller", [WIDGET_HBAR] = "hbar",
	[WIDGET_VBAR] = "vbar",	    [WIDGET_ICON] = "icon",	    [WIDGET_NUM] = "num",
};

/* The widgets of one type. Each is named by its type and drawing order: hbar0. */
struct lcd_widgets {
	char **data; /* what each was last set to; NULL if that is unknown */
	int added;
	int drawn;
};

struct lcd_screen {
	struct lcd_server *server;
	char id[sizeof("s4294967295")];
	enum screen_priority priority;
	enum lcd_backlight backlight;
	color_t color;
	int brightness;
	nsec_t duration; /* as the caller set it */
	nsec_t turn;	 /* as the server has it, which may be longer for a pass */
	bool holds;
	bool kept;
	struct lcd_widgets widgets[WIDGET_TYPES];
	bool incomplete;
	/* The time for one pass: through the rows, the finished lines, and those being drawn. */
	nsec_t rows_pass, lines_pass, drawn_pass;
};

/* These are also the protocol's words. */
const struct text_choice lcd_backlight_choices[] = {
	{ "open", LCD_BACKLIGHT_OPEN },	  { "on", LCD_BACKLIGHT_ON },
	{ "off", LCD_BACKLIGHT_OFF },	  { "blink", LCD_BACKLIGHT_BLINK },
	{ "flash", LCD_BACKLIGHT_FLASH }, { NULL },
};

const struct text_choice lcd_align_choices[] = {
	{ "left", LCD_ALIGN_LEFT },
	{ "center", LCD_ALIGN_CENTER },
	{ "centre", LCD_ALIGN_CENTER },
	{ "right", LCD_ALIGN_RIGHT },
	{ NULL },
};

const struct text_choice lcd_scroll_choices[] = {
	{ "marquee", LCD_SCROLL_MARQUEE },
	{ "bounce", LCD_SCROLL_BOUNCE },
	{ "off", LCD_SCROLL_OFF },
	{ NULL },
};

const struct text_choice lcd_scroll_speed_choices[] = {
	{ "slow", LCD_SPEED_SLOW },
	{ "normal", LCD_SPEED_NORMAL },
	{ "fast", LCD_SPEED_FAST },
	{ NULL },
};

int lcd_align_offset(enum lcd_align align, int spare)
{
	return align == LCD_ALIGN_LEFT ? 0 : align == LCD_ALIGN_CENTER ? spare / 2 : spare;
}

static void set_option(struct lcd_screen *screen, const char *option, const char *value)
{
	lcd_server_send(screen->server, "screen_set %s -%s %s", screen->id, option, value);
}

static void set_number(struct lcd_screen *screen, const char *option, int value)
{
	lcd_server_send(screen->server, "screen_set %s -%s %d", screen->id, option, value);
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
				       .duration = USUAL_TURN,
				       .turn = USUAL_TURN };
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
	for (int type = 0; type < WIDGET_TYPES; type++) {
		for (int i = 0; i < screen->widgets[type].added; i++)
			free(screen->widgets[type].data[i]);
		free(screen->widgets[type].data);
	}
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
	screen->rows_pass = rows * TIME_PER_ROW;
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

	if (lifetime != NEVER)
		snprintf(seconds, sizeof(seconds), " %" PRId64 ".%09" PRId64, lifetime / SECOND,
			 lifetime % SECOND);
	lcd_server_send(screen->server, "screen_keep %s %s%s", screen->id,
			lcd_server_quote(screen->server, name, &quoted), seconds);
	screen->kept = true;
}

static bool add_widget(struct lcd_screen *screen, enum lcd_widget_type type)
{
	struct lcd_widgets *widgets = &screen->widgets[type];
	char **data = reallocarray(widgets->data, (size_t)widgets->added + 1, sizeof(*data));

	if (!data)
		return false;
	lcd_server_send(screen->server, "widget_add %s %s%d %s", screen->id, type_names[type],
			widgets->added, type_names[type]);
	data[widgets->added++] = NULL;
	widgets->data = data;
	return true;
}

static void PRINTF_LIKE(3, 4)
	draw(struct lcd_screen *screen, enum lcd_widget_type type, const char *format, ...)
{
	struct lcd_widgets *widgets = &screen->widgets[type];
	int index = widgets->drawn;
	char data[LCD_COMMAND_SIZE];
	va_list arguments;

	if (index == widgets->added && !add_widget(screen, type)) {
		screen->incomplete = true;
		return;
	}
	widgets->drawn++;

	va_start(arguments, format);
	vsnprintf(data, sizeof(data), format, arguments);
	va_end(arguments);
	if (widgets->data[index] && strcmp(widgets->data[index], data) == 0)
		return;
	lcd_server_send(screen->server, "widget_set %s %s%d %s", screen->id, type_names[type],
			index, data);
	free(widgets->data[index]);
	widgets->data[index] = strdup(data);
}

/* LCDd scrolls by its own clock, so only a whole cycle is sure to show every character. */
static nsec_t scroll_cycle(int length, int width, const struct lcd_text_style *style)
{
	int steps =
		style->scroll == LCD_SCROLL_MARQUEE ? length + width / 2 : 2 * (length - width + 1);

	return FRAME * steps * (int)style->speed;
}

void lcd_screen_draw_text(struct lcd_screen *screen, struct lcd_place place, const uint32_t *cells,
			  int count, const struct lcd_text_style *style)
{
	bool scrolls = count > place.width && style->scroll != LCD_SCROLL_OFF;
	int x = place.col + 1;
	int y = place.row + 1;
	struct lcd_quoted quoted;

	if (place.width < 1)
		return;
	if (!scrolls)
		count = MIN(count, place.width);
	else
		screen->drawn_pass =
			MAX(screen->drawn_pass, scroll_cycle(count, place.width, style));
	lcd_server_quote_cells(screen->server, cells, count, &quoted);
	if (scrolls)
		draw(screen, WIDGET_SCROLLER, "%d %d %d %d %c %d %s", x, y, x + place.width - 1, y,
		     style->scroll == LCD_SCROLL_MARQUEE ? 'm' : 'h', (int)style->speed,
		     quoted.text);
	else
		draw(screen, WIDGET_STRING, "%d %d %s",
		     x + lcd_align_offset(style->align, place.width - count), y, quoted.text);
}

void lcd_screen_draw_bar(struct lcd_screen *screen, struct lcd_place place, double fraction,
			 uint32_t track)
{
	static const struct lcd_text_style at_the_end = { .align = LCD_ALIGN_RIGHT };
	int cell_width = screen->server->cell_width;
	int dots = (int)((2 * fraction * place.width * cell_width + 1) / 2);
	struct lcd_cells empty = { 0 };

	draw(screen, WIDGET_HBAR, "%d %d %d", place.col + 1, place.row + 1, dots);
	if (track == ' ')
		return;
	lcd_cells_repeat(&empty, track, place.width - howmany(dots, cell_width));
	lcd_screen_draw_text(screen, place, empty.at, empty.count, &at_the_end);
}

void lcd_screen_draw_column(struct lcd_screen *screen, int col, int row, int dots)
{
	draw(screen, WIDGET_VBAR, "%d %d %d", col + 1, row + 1, dots);
}

void lcd_screen_draw_icon(struct lcd_screen *screen, int col, int row, const char *name)
{
	draw(screen, WIDGET_ICON, "%d %d %s", col + 1, row + 1, name);
}

void lcd_screen_draw_big_digit(struct lcd_screen *screen, int col, int digit)
{
	draw(screen, WIDGET_NUM, "%d %d", col + 1, digit);
}

int lcd_screen_big_digit_rows(const struct lcd_server *server)
{
	return server->rows >= 4 ? 4 : server->rows >= 2 ? 2 : 0;
}

int lcd_screen_finish(struct lcd_screen *screen)
{
	int result = screen->incomplete ? -ENOMEM : 0;

	for (int type = 0; type < WIDGET_TYPES; type++) {
		struct lcd_widgets *widgets = &screen->widgets[type];

		while (widgets->added > widgets->drawn) {
			free(widgets->data[--widgets->added]);
			lcd_server_send(screen->server, "widget_del %s %s%d", screen->id,
					type_names[type], widgets->added);
		}
		widgets->drawn = 0;
	}
	screen->incomplete = false;
	screen->lines_pass = screen->drawn_pass;
	screen->drawn_pass = 0;
	fit_duration_to_pass(screen);
	return result;
}
