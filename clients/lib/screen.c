/* screen.c - a screen on the server, to which only changes are sent. */
#include "clients/lib/screen.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The protocol's unit of time. */
#define FRAME (SECOND / 8)

enum widget_type {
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

/* The widgets of one type. Each is named by the type and its turn in the drawing: hbar0. */
struct widgets {
	char **data; /* what each was last set to; NULL if that is unknown */
	int added;
	int drawn;
};

struct screen {
	struct server *server;
	char id[sizeof("s4294967295")];
	enum priority priority;
	enum backlight backlight;
	struct widgets widgets[WIDGET_TYPES];
	bool incomplete;
};

/* These are also the protocol's words. */
const struct choice backlight_choices[] = {
	{ "open", BACKLIGHT_OPEN },   { "on", BACKLIGHT_ON },	    { "off", BACKLIGHT_OFF },
	{ "blink", BACKLIGHT_BLINK }, { "flash", BACKLIGHT_FLASH }, { NULL },
};

const struct choice align_choices[] = {
	{ "left", ALIGN_LEFT },
	{ "center", ALIGN_CENTER },
	{ "centre", ALIGN_CENTER },
	{ "right", ALIGN_RIGHT },
	{ NULL },
};

const struct choice scroll_choices[] = {
	{ "marquee", SCROLL_MARQUEE },
	{ "bounce", SCROLL_BOUNCE },
	{ "off", SCROLL_OFF },
	{ NULL },
};

const struct choice scroll_speed_choices[] = {
	{ "slow", SPEED_SLOW },
	{ "normal", SPEED_NORMAL },
	{ "fast", SPEED_FAST },
	{ NULL },
};

int align_offset(enum align align, int spare)
{
	return align == ALIGN_LEFT ? 0 : align == ALIGN_CENTER ? spare / 2 : spare;
}

static void set_option(struct screen *screen, const char *option, const char *value)
{
	server_send(screen->server, "screen_set %s -%s %s", screen->id, option, value);
}

struct screen *screen_new(struct server *server, const char *name)
{
	struct screen *screen = malloc(sizeof(*screen));
	struct quoted quoted;

	if (!screen)
		return NULL;
	*screen = (struct screen){ .server = server, .priority = PRIORITY_INFO };
	snprintf(screen->id, sizeof(screen->id), "s%u", ++server->screens_added);
	server_send(server, "screen_add %s", screen->id);
	set_option(screen, "name", server_quote(server, name, &quoted));
	set_option(screen, "heartbeat", "off");
	return screen;
}

void screen_free(struct screen *screen)
{
	if (!screen)
		return;
	server_send(screen->server, "screen_del %s", screen->id);
	for (int type = 0; type < WIDGET_TYPES; type++) {
		for (int i = 0; i < screen->widgets[type].added; i++)
			free(screen->widgets[type].data[i]);
		free(screen->widgets[type].data);
	}
	free(screen);
}

const char *screen_id(const struct screen *screen)
{
	return screen->id;
}

void screen_set_priority(struct screen *screen, enum priority priority)
{
	if (priority != screen->priority)
		set_option(screen, "priority", priority_name(priority));
	screen->priority = priority;
}

void screen_set_backlight(struct screen *screen, enum backlight backlight)
{
	if (backlight == screen->backlight)
		return;
	/* LCDd adds these to the state before, and would start from dark. */
	if (backlight == BACKLIGHT_BLINK || backlight == BACKLIGHT_FLASH)
		set_option(screen, "backlight", "on");
	set_option(screen, "backlight", choice_name(backlight_choices, (int)backlight));
	screen->backlight = backlight;
}

void screen_set_duration(struct screen *screen, nsec_t duration)
{
	server_send(screen->server, "screen_set %s -duration %d", screen->id,
		    (int)CLAMP((duration + FRAME / 2) / FRAME, 1, INT_MAX));
}

void screen_set_height(struct screen *screen, int rows)
{
	server_send(screen->server, "screen_set %s -hgt %d", screen->id, rows);
}

static bool add_widget(struct screen *screen, enum widget_type type)
{
	struct widgets *widgets = &screen->widgets[type];
	char **data = reallocarray(widgets->data, (size_t)widgets->added + 1, sizeof(*data));

	if (!data)
		return false;
	server_send(screen->server, "widget_add %s %s%d %s", screen->id, type_names[type],
		    widgets->added, type_names[type]);
	data[widgets->added++] = NULL;
	widgets->data = data;
	return true;
}

static void PRINTF_LIKE(3, 4)
	draw(struct screen *screen, enum widget_type type, const char *format, ...)
{
	struct widgets *widgets = &screen->widgets[type];
	int index = widgets->drawn;
	char data[COMMAND_SIZE];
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
	server_send(screen->server, "widget_set %s %s%d %s", screen->id, type_names[type], index,
		    data);
	free(widgets->data[index]);
	widgets->data[index] = strdup(data);
}

void screen_draw_text(struct screen *screen, struct place place, const uint32_t *cells, int count,
		      const struct text_style *style)
{
	bool scrolls = count > place.width && style->scroll != SCROLL_OFF;
	int x = place.col + 1;
	int y = place.row + 1;
	struct quoted quoted;

	if (place.width < 1)
		return;
	if (!scrolls)
		count = MIN(count, place.width);
	server_quote_cells(screen->server, cells, count, &quoted);
	if (scrolls)
		draw(screen, WIDGET_SCROLLER, "%d %d %d %d %c %d %s", x, y, x + place.width - 1, y,
		     style->scroll == SCROLL_MARQUEE ? 'm' : 'h', (int)style->speed, quoted.text);
	else
		draw(screen, WIDGET_STRING, "%d %d %s",
		     x + align_offset(style->align, place.width - count), y, quoted.text);
}

void screen_draw_bar(struct screen *screen, struct place place, double fraction, uint32_t track)
{
	static const struct text_style at_the_end = { .align = ALIGN_RIGHT };
	int cell_width = screen->server->cell_width;
	int dots = (int)((2 * fraction * place.width * cell_width + 1) / 2);
	struct cells empty = { 0 };

	draw(screen, WIDGET_HBAR, "%d %d %d", place.col + 1, place.row + 1, dots);
	if (track == ' ')
		return;
	cells_repeat(&empty, track, place.width - howmany(dots, cell_width));
	screen_draw_text(screen, place, empty.at, empty.count, &at_the_end);
}

void screen_draw_column(struct screen *screen, int col, int row, int dots)
{
	draw(screen, WIDGET_VBAR, "%d %d %d", col + 1, row + 1, dots);
}

void screen_draw_icon(struct screen *screen, int col, int row, const char *name)
{
	draw(screen, WIDGET_ICON, "%d %d %s", col + 1, row + 1, name);
}

void screen_draw_big_digit(struct screen *screen, int col, int digit)
{
	draw(screen, WIDGET_NUM, "%d %d", col + 1, digit);
}

int screen_big_digit_rows(const struct server *server)
{
	return server->rows >= 4 ? 4 : server->rows >= 2 ? 2 : 0;
}

int screen_finish(struct screen *screen)
{
	int result = screen->incomplete ? -ENOMEM : 0;

	for (int type = 0; type < WIDGET_TYPES; type++) {
		struct widgets *widgets = &screen->widgets[type];

		while (widgets->added > widgets->drawn) {
			free(widgets->data[--widgets->added]);
			server_send(screen->server, "widget_del %s %s%d", screen->id,
				    type_names[type], widgets->added);
		}
		widgets->drawn = 0;
	}
	screen->incomplete = false;
	return result;
}
