/* lcd_widget.c - turns styled text and bars into the protocol's widgets. */
#include "base/display/lcd_widget.h"

#include "base/macros.h"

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
	struct lcd_widget widget = { LCD_STRING, place, cells, count };

	if (place.width < 1)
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
