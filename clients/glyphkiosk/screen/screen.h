/* screen.h - one screen of a kiosk file: its lines, when it shows, and when it is an alert. */
#pragma once

#include "clients/glyphkiosk/screen/alert.h"
#include "clients/glyphkiosk/screen/row.h"
#include "clients/glyphkiosk/screen/schedule.h"

/* The most that MaxItems may be. */
#define SCREEN_ITEMS_MAX 100

/* The lines for displays of at least some size. */
struct kiosk_layout {
	struct kiosk_layout *next;
	struct canvas_size size; /* 0x0 for the plain Line key */
	struct template_line *lines;
	int count;
	int first_repeated, repeated; /* with RowPerItem, the lines that each item gets */
};

struct kiosk_screen {
	struct kiosk_screen *next;
	const char *name;
	size_t index; /* in the file */
	struct kiosk_layout *layouts;
	struct lcd_text_style style;
	nsec_t duration; /* 0 if the file gives none */
	enum screen_priority priority;
	enum lcd_backlight backlight;
	color_t color;
	int brightness;

	struct kiosk_schedule schedule;
	struct kiosk_condition *show_if;
	struct kiosk_alert alert;
	enum lcd_backlight alert_backlight;
	color_t alert_color;

	struct kiosk_placeholder *list;	      /* NULL if it has none */
	bool screen_per_item;		      /* else each item gets rows */
	struct kiosk_condition *item_show_if; /* those that test {item} */
	int max_items;
};

/*
 * Of the layouts that fit the display, the highest and then the widest. If none does, a screen
 * with an AlertIf gets another, and the rest NULL.
 */
const struct kiosk_layout *kiosk_screen_layout(const struct kiosk_screen *screen, int cols,
					       int rows);

/*
 * What a screen has to show in one update. Most have one copy; one that is off
 * has none, and ScreenPerItem makes one for each item.
 */
struct screen_view {
	int copies;
	int item_count;
	/* Raised ones come first, to be seen at once. One NULL if the list has failed. */
	const struct kiosk_field *items[SCREEN_ITEMS_MAX];
	struct kiosk_field storage[SCREEN_ITEMS_MAX];
	struct alert_result alert;
	nsec_t wall;
};

/*
 * Refreshes the sources that the screen's conditions and list need, and updates its alert.
 * Returns 0 or -ENOMEM.
 */
int kiosk_screen_update(struct kiosk_screen *screen, const struct kiosk_layout *layout,
			struct kiosk_tick *tick, struct screen_view *view);

/* Whether one of its copies is an alert. */
bool kiosk_screen_is_alert(const struct screen_view *view, int copy);

/* How many rows each copy has, and what one of them holds. */
int kiosk_screen_rows(const struct kiosk_layout *layout, const struct screen_view *view);
struct row_content kiosk_screen_row(const struct kiosk_screen *screen,
				    const struct kiosk_layout *layout,
				    const struct screen_view *view, int copy, int row);

/* Makes a new sample due for every source that the screen uses. */
void kiosk_screen_invalidate(const struct kiosk_screen *screen);
