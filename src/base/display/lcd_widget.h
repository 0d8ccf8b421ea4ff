/* lcd_widget.h - turns styled text and bars into the protocol's widgets. */
#pragma once

#include "base/display/lcd_cells.h"
#include "base/nsec.h"
#include "base/text/choice.h"

/* The longest that a screen is held for its text to scroll through. */
#define LCD_HOLD_MAX (60 * SECOND)

/* How long each row has on a screen that is taller than the display. */
#define LCD_ROW_TIME (3 * SECOND / 2)

/* The panel's own brightness. */
#define LCD_BRIGHTNESS_OPEN (-1)

enum lcd_backlight {
	LCD_BACKLIGHT_OPEN, /* the server decides */
	LCD_BACKLIGHT_ON,
	LCD_BACKLIGHT_OFF,
	LCD_BACKLIGHT_BLINK,
	LCD_BACKLIGHT_FLASH,
};

enum lcd_align {
	LCD_ALIGN_LEFT,
	LCD_ALIGN_CENTER,
	LCD_ALIGN_RIGHT,
};

/* What becomes of text that is too long for its place. */
enum lcd_scroll {
	LCD_SCROLL_OFF, /* it is cut */
	LCD_SCROLL_MARQUEE,
	LCD_SCROLL_BOUNCE,
	LCD_SCROLL_WRAP, /* it is broken at words, into rows and pages */
};

/* The values are the server's frames to a step. */
enum lcd_scroll_speed {
	LCD_SPEED_FAST = 1,
	LCD_SPEED_NORMAL = 3,
	LCD_SPEED_SLOW = 5,
};

/* How users spell each of the above. */
extern const struct text_choice lcd_backlight_choices[];
extern const struct text_choice lcd_align_choices[];
extern const struct text_choice lcd_scroll_choices[];
extern const struct text_choice lcd_scroll_speed_choices[];

struct lcd_text_style {
	enum lcd_align align;
	enum lcd_scroll scroll;
	enum lcd_scroll_speed speed;
};

/* Some cells of one row. */
struct lcd_place {
	int col, row;
	int width;
};

/* How many of the spare cells go before something that is aligned so. */
int lcd_align_offset(enum lcd_align align, int spare);

enum lcd_widget_type {
	LCD_STRING,
	LCD_SCROLLER,
	LCD_HBAR,
	LCD_VBAR,
	LCD_ICON,
	LCD_NUM,
	LCD_WIDGET_TYPES,
};

/* The protocol's words for them. */
extern const char *const lcd_widget_type_names[LCD_WIDGET_TYPES];

/* Of a type's name, a row, and a number within the row. */
#define LCD_WIDGET_ID "%s%d_%d"

/* A string, a scroller or an hbar. */
struct lcd_widget {
	enum lcd_widget_type type;
	struct lcd_place place;
	const uint32_t *cells;
	int count;
	/* Of a scroller, as the protocol has them. */
	int height;
	char direction;
	int speed;
	int dots; /* of an hbar */
};

/* What takes the widgets: a client's screen, or one in the daemon. */
struct lcd_surface {
	int cols, rows;
	int cell_width;
	nsec_t frame; /* the unit of a scroller's speed */
	bool is_glyphd;
	int paged_cells_max; /* in a scroller that turns pages; 0 if there is no such thing */
	/* The widget and its cells last only for the call. */
	void (*add)(struct lcd_surface *surface, const struct lcd_widget *widget);
};

void lcd_draw_text(struct lcd_surface *surface, struct lcd_place place, const uint32_t *cells,
		   int count, const struct lcd_text_style *style);

/* How long a reader needs for a page. */
nsec_t lcd_page_time(int characters, enum lcd_scroll_speed speed);

/*
 * Breaks the text at words and at each LF, to fill so many rows from `place` down, in pages if
 * it has more. Returns the rows used; or -1, having drawn nothing, if the pages cannot be had.
 */
int lcd_draw_wrapped(struct lcd_surface *surface, struct lcd_place place, int height,
		     const uint32_t *cells, int count, const struct lcd_text_style *style);

/* A bar filled from the left, by a fraction of 0 to 1. `track` is drawn in its empty cells. */
void lcd_draw_bar(struct lcd_surface *surface, struct lcd_place place, double fraction,
		  uint32_t track);
