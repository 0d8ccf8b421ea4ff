/* lcd_widget.c - turns styled text and bars into the protocol's widgets. */
#include "base/display/lcd_widget.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/wrap.h"

const char *const lcd_widget_type_names[LCD_WIDGET_TYPES] = {
	[LCD_STRING] = "string", [LCD_SCROLLER] = "scroller", [LCD_HBAR] = "hbar",
	[LCD_VBAR] = "vbar",	 [LCD_ICON] = "icon",	      [LCD_NUM] = "num",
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
	{ "wrap", LCD_SCROLL_WRAP },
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

void lcd_draw_text(struct lcd_surface *surface, struct lcd_place place, const uint32_t *cells,
		   int count, const struct lcd_text_style *style)
{
	struct lcd_widget widget = { LCD_STRING, place, cells, count, .height = 1 };

	if (place.width < 1 || (count > place.width && style->scroll == LCD_SCROLL_WRAP &&
				lcd_draw_wrapped(surface, place, 1, cells, count, style) >= 0))
		return;
	if (count > place.width && style->scroll != LCD_SCROLL_OFF) {
		widget.type = LCD_SCROLLER;
		widget.direction = style->scroll == LCD_SCROLL_BOUNCE ? 'h' : 'm';
		widget.speed = (int)style->speed;
	} else {
		widget.count = MIN(count, place.width);
		widget.place.col += lcd_align_offset(style->align, place.width - widget.count);
	}
	surface->add(surface, &widget);
}

/* 3 s for 32 characters at the normal speed. */
nsec_t lcd_page_time(int characters, enum lcd_scroll_speed speed)
{
	return SECOND + characters * ((int)speed + 1) * SECOND / 64;
}

/* A scroller cuts its text by the width alone, so each row is padded. */
static bool draw_pages(struct lcd_surface *surface, struct lcd_place place, int rows,
		       struct text_wrap wrap, const struct lcd_text_style *style)
{
	struct lcd_widget widget = { LCD_SCROLLER, place, .count = rows * place.width,
				     .height = wrap.height, .direction = 'p' };
	uint32_t *cells = widget.count <= surface->paged_cells_max
				  ? calloc((size_t)widget.count, sizeof(*cells))
				  : NULL;
	int on_page = 0, fullest = 0;

	if (!cells)
		return false;
	for (int i = 0; i < widget.count; i++)
		cells[i] = ' ';
	for (int row = 0; text_wrap_next(&wrap); row++) {
		int start = row * place.width +
			    lcd_align_offset(style->align, place.width - wrap.length);

		memcpy(cells + start, wrap.row, (size_t)wrap.length * sizeof(*cells));
		on_page = (row % wrap.height ? on_page : 0) + wrap.length;
		fullest = MAX(fullest, on_page);
	}
	widget.cells = cells;
	widget.speed = (int)howmany(lcd_page_time(fullest, style->speed), surface->frame);
	surface->add(surface, &widget);
	free(cells);
	return true;
}

int lcd_draw_wrapped(struct lcd_surface *surface, struct lcd_place place, int height,
		     const uint32_t *cells, int count, const struct lcd_text_style *style)
{
	struct text_wrap wrap = { cells, cells + count, place.width, height };
	struct text_wrap counted = wrap;

	while (text_wrap_next(&counted))
		continue;
	if (counted.rows > height)
		return draw_pages(surface, place, counted.rows, wrap, style) ? height : -1;
	for (; text_wrap_next(&wrap); place.row++)
		lcd_draw_text(surface, place, wrap.row, wrap.length, style);
	return wrap.rows;
}

void lcd_draw_bar(struct lcd_surface *surface, struct lcd_place place, double fraction,
		  uint32_t track)
{
	static const struct lcd_text_style at_the_end = { .align = LCD_ALIGN_RIGHT };
	int dots = (int)((2 * fraction * place.width * surface->cell_width + 1) / 2);
	struct lcd_cells empty = { 0 };

	surface->add(surface, &(struct lcd_widget){ LCD_HBAR, place, .dots = dots });
	if (track == ' ')
		return;
	lcd_cells_repeat(&empty, track, place.width - howmany(dots, surface->cell_width));
	lcd_draw_text(surface, place, empty.at, empty.count, &at_the_end);
}
