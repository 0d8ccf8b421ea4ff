/*
 * painter.h - draws on a canvas within boxes, and keeps track of when the picture moves.
 *
 * Places count from 1, as in the protocol, and may lie anywhere: the time taken
 * depends only on how many cells land on the canvas.
 */
#pragma once

#include "config/settings.h"
#include "model/glyphs.h"
#include "model/scroll.h"

struct painter {
	struct canvas *canvas;
	const struct server_settings *settings;
	const struct glyph_set *glyphs; /* for the labels being drawn; may be NULL */
	struct scroll_clock clock;	/* the screen's own */
	nsec_t turn;			/* when its turn began, from which pulses count */
	nsec_t deadline; /* when anything drawn so far will next have moved, or NEVER */
	bool heartbeat;	 /* the top right cell will be covered */
	bool held;	 /* the screen may go as soon as a pass has ended */

	/* Of the widget being drawn. If `sources` is not NULL, its cells get `text.all` there. */
	struct scroll_text text;
	uint32_t *sources;
};

/* One axis of a box, in columns or rows of the canvas, counted from 0. */
struct painter_span {
	int64_t start;	/* where the box's first cell lies */
	int64_t extent; /* how many cells it has for widgets to fill */
	int64_t clip_start, clip_end;
};

struct painter_box {
	struct painter_span x, y;
};

/* The canvas must be initialised. The clock starts at 0. */
void painter_init(struct painter *painter, struct canvas *canvas,
		  const struct server_settings *settings);

/* The whole canvas. */
struct painter_box painter_box(const struct painter *painter);

/* The part of a span from `first` to `last`, cut to it. */
struct painter_span span_within(const struct painter_span *outer, int64_t first, int64_t last);

/* The first and the last place of a span that land on the canvas. */
int64_t span_first_shown(const struct painter_span *span);
int64_t span_last_shown(const struct painter_span *span);

bool box_is_shown(const struct painter_box *box);

void paint_cell(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		struct canvas_cell cell);

/* Fills a row from column `first` to column `last`. */
void paint_run(struct painter *painter, const struct painter_box *box, int64_t first, int64_t last,
	       int64_t row, struct canvas_cell cell);

void paint_label(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		 struct label label);

/* Room for a short text of the server's own. */
struct painter_caption {
	uint32_t cells[256];
};

/* Decodes as much of a UTF-8 string as fits. The result is a view of the caption. */
struct label caption_decode(struct painter_caption *caption, const char *text);

/* Moves a scroll on if that is due, and returns its offset. */
int painter_scroll(struct painter *painter, struct scroll *scroll, struct scroll_path path);

/* The same for a line of text that moves to and fro through `room` cells. */
int painter_bounce(struct painter *painter, struct scroll *scroll, int speed, struct label text,
		   int64_t room);

/* Whether this frame is marked '#' in a repeating pattern, such as "..##". */
bool painter_pulse(struct painter *painter, const char *pattern);
