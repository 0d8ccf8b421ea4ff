/*
 * screen.h - a screen on the server, to which only changes are sent.
 *
 * Draw the whole picture each time, then call screen_finish(). The screen adds,
 * sets and deletes widgets so that the server's picture becomes that one.
 * Columns and rows count from 0, and things drawn must not overlap.
 */
#pragma once

#include "base/protocol_names.h"
#include "clients/lib/server.h"

/* The width of the server's big digits, and the number that stands for their colon. */
#define BIG_DIGIT_WIDTH 3
#define BIG_COLON	10

enum backlight {
	BACKLIGHT_OPEN, /* as the server sees fit */
	BACKLIGHT_ON,
	BACKLIGHT_OFF,
	BACKLIGHT_BLINK,
	BACKLIGHT_FLASH,
};

enum align {
	ALIGN_LEFT,
	ALIGN_CENTER,
	ALIGN_RIGHT,
};

/* What becomes of text that is too long for its place. */
enum scroll {
	SCROLL_OFF, /* it is cut */
	SCROLL_MARQUEE,
	SCROLL_BOUNCE,
};

/* The values are the server's frames to a step. */
enum scroll_speed {
	SPEED_FAST = 1,
	SPEED_NORMAL = 3,
	SPEED_SLOW = 5,
};

/* How users spell each of the above. */
extern const struct choice backlight_choices[];
extern const struct choice align_choices[];
extern const struct choice scroll_choices[];
extern const struct choice scroll_speed_choices[];

struct text_style {
	enum align align;
	enum scroll scroll;
	enum scroll_speed speed;
};

/* Some cells of one row. */
struct place {
	int col, row;
	int width;
};

/* How many of the spare cells go before something that is aligned so. */
int align_offset(enum align align, int spare);

struct screen;

/* Adds an empty screen of priority info to a server, which it borrows. NULL on failure. */
struct screen *screen_new(struct server *server, const char *name);

/* Takes the screen off the server. Accepts NULL. */
void screen_free(struct screen *screen);

/* What the server calls it, in `listen` and `ignore`. */
const char *screen_id(const struct screen *screen);

void screen_set_priority(struct screen *screen, enum priority priority);
void screen_set_backlight(struct screen *screen, enum backlight backlight);

/* The length of its turn in the rotation. */
void screen_set_duration(struct screen *screen, nsec_t duration);

/* With more rows than the display, the server moves through them in the course of a turn. */
void screen_set_height(struct screen *screen, int rows);

void screen_draw_text(struct screen *screen, struct place place, const uint32_t *cells, int count,
		      const struct text_style *style);

/* A bar filled from the left, by a fraction of 0 to 1. `track` is drawn in its empty cells. */
void screen_draw_bar(struct screen *screen, struct place place, double fraction, uint32_t track);

/* A column filled from the bottom of `row` upwards. */
void screen_draw_column(struct screen *screen, int col, int row, int dots);

/* The name is that of one of the server's icons or of a glyph, and needs no quoting. */
void screen_draw_icon(struct screen *screen, int col, int row, const char *name);

/* From the top row down, over screen_big_digit_rows(). */
void screen_draw_big_digit(struct screen *screen, int col, int digit);

/* 0 if the display is too low for big digits. */
int screen_big_digit_rows(const struct server *server);

/* Removes what was not drawn again. Returns 0, or -ENOMEM if part of the picture is missing. */
int screen_finish(struct screen *screen);
