/*
 * paint.h - draws lines on a screen, from the values that their sources have now.
 *
 * Each line is one row. Big digits and graphs extend down from theirs, and the
 * lines below flow around them, on the side that has more room.
 */
#pragma once

#include "clients/glyphkiosk/screen/row.h"

/* There must be no more lines than the display has rows. Returns as lcd_screen_finish(). */
int paint_lines(struct lcd_screen *screen, const struct lcd_server *server,
		const struct row_content *lines, int count, const struct lcd_text_style *style);

/* The same for the kiosk's own words: a heading, perhaps cut to a row, and a text below it. */
int paint_report(struct lcd_screen *screen, const char *heading, bool may_cut, const char *text);

/* The same for a question, and a short answer that always stands still. */
int paint_question(struct lcd_screen *screen, const char *question, const char *answer);
