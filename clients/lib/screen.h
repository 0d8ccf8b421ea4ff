/*
 * screen.h - a screen on the server, to which only changes are sent.
 *
 * Draw the whole picture each time, then call lcd_screen_finish(). The screen adds,
 * sets and deletes widgets so that the server's picture becomes that one.
 * Columns and rows count from 0, and things drawn must not overlap.
 */
#pragma once

#include "base/display/color.h"
#include "base/display/lcd_widget.h"
#include "base/display/protocol_names.h"
#include "base/nsec.h"
#include "clients/lib/server.h"

/* The width of the server's big digits, and the number that stands for their colon. */
#define LCD_BIG_DIGIT_WIDTH 3
#define LCD_BIG_COLON	    10

/* A turn at the servers' default WaitTime. */
#define LCD_USUAL_TURN (4 * SECOND)

#define LCD_SCREEN_ID_SIZE sizeof("s4294967295")

struct lcd_screen;

/*
 * Adds an empty screen of priority info to a server, which it borrows. NULL on
 * failure. As an alert it shows at once and takes turns, where the server can.
 */
struct lcd_screen *lcd_screen_new(struct lcd_server *server, const char *name);

/* Takes the screen off the server, unless it has been kept. Accepts NULL. */
void lcd_screen_free(struct lcd_screen *screen);

/* What the server calls it, in `listen` and `ignore`. */
const char *lcd_screen_id(const struct lcd_screen *screen);

void lcd_screen_set_priority(struct lcd_screen *screen, enum screen_priority priority);
void lcd_screen_set_backlight(struct lcd_screen *screen, enum lcd_backlight backlight);

/* The brightness is up to BRIGHTNESS_FULL. Servers that have neither are not told. */
void lcd_screen_set_light(struct lcd_screen *screen, color_t color, int brightness);

/* The length of its turn in the rotation. */
void lcd_screen_set_duration(struct lcd_screen *screen, nsec_t duration);

/* With more rows than the display, the server moves through them. This sets the duration too. */
void lcd_screen_set_height(struct lcd_screen *screen, int rows);

/*
 * From now on, makes each turn last until all that scrolls has had one pass, up
 * to LCD_HOLD_MAX. A server that is `since_0_2` answers each call with the event
 * `shown ID` after the next pass; other servers are given a long enough duration.
 */
void lcd_screen_hold(struct lcd_screen *screen);

/* About how long one pass of the finished picture takes, up to LCD_HOLD_MAX; 0 if it is still. */
nsec_t lcd_screen_pass_time(const struct lcd_screen *screen);

/*
 * Hands the screen over to the server, for a time that may be NEVER. Only freeing it may follow.
 * LCDd takes no name, counts only visible time, and drops the screen with the connection.
 */
void lcd_screen_keep(struct lcd_screen *screen, const char *name, nsec_t lifetime);

/* For drawing text and bars on it, with lcd_widget.h. */
struct lcd_surface *lcd_screen_surface(struct lcd_screen *screen);

/* A column filled from the bottom of `row` upwards. */
void lcd_screen_draw_column(struct lcd_screen *screen, int col, int row, int dots);

/* The name is that of one of the server's icons or of a glyph, and needs no quoting. */
void lcd_screen_draw_icon(struct lcd_screen *screen, int col, int row, const char *name);

/* From the top row down, over lcd_screen_big_digit_rows(). */
void lcd_screen_draw_big_digit(struct lcd_screen *screen, int col, int digit);

/* 0 if the display is too low for big digits. */
int lcd_screen_big_digit_rows(const struct lcd_server *server);

/* Removes what was not drawn again. Returns 0, or -ENOMEM if part of the picture is missing. */
int lcd_screen_finish(struct lcd_screen *screen);
