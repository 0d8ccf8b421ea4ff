/* shapes.h - titles, bars and big digits, for widgets and the server's own screens alike. */
#pragma once

#include "render/painter.h"

/* Fills the box's first row. A long text scrolls at TitleSpeed. */
void paint_title(struct painter *painter, const struct painter_box *box, struct label text,
		 struct scroll *scroll);

/* A bar grows to the right, or upward, from the given cell. */
void paint_hbar(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		int64_t pixels);
void paint_vbar(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		int64_t pixels);

/* A bar between two labels, `width` cells in all, filled to so many thousandths. */
void paint_gauge(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		 int64_t width, int promille, struct label begin, struct label end);

/* A digit three cells wide, or a colon of one, from the box's first row. */
void paint_big_digit(struct painter *painter, const struct painter_box *box, int64_t col,
		     int digit);
