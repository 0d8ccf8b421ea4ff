/*
 * painter.h - draws on a canvas within boxes, and keeps track of when the picture moves.
 *
 * Places count from 1, as in the protocol, and may lie anywhere: the time taken
 * depends only on how many cells land on the canvas.
 */
#pragma once

#include "config/settings.h"
#include "model/glyphs.h"

struct painter {
	struct canvas *canvas;
	const struct server_settings *settings;
	const struct glyph_set *glyphs; /* for the labels being drawn; may be NULL */
	nsec_t origin;			/* the start of frame 0 */
	int64_t frame;
	int64_t next_frame; /* the first in which something has moved, or INT64_MAX */
};

/* One axis of a box, in columns or rows of the canvas, counted from 0. */
struct span {
	int64_t start;	/* where the box's first cell lies */
	int64_t extent; /* how many cells it has for widgets to fill */
	int64_t clip_start, clip_end;
};

struct box {
	struct span x, y;
};

/* The canvas must be initialised. Frames are counted from `origin`. */
void painter_init(struct painter *painter, struct canvas *canvas,
		  const struct server_settings *settings, nsec_t origin, nsec_t now);

/* When anything drawn so far will next have moved, or NEVER. */
nsec_t painter_deadline(const struct painter *painter);

/* The whole canvas. */
struct box painter_box(const struct painter *painter);

/* The part of a span from `first` to `last`, cut to it. */
struct span span_within(const struct span *outer, int64_t first, int64_t last);

/* The first and the last place of a span that land on the canvas. */
int64_t span_first_shown(const struct span *span);
int64_t span_last_shown(const struct span *span);

bool box_is_shown(const struct box *box);

void paint_cell(struct painter *painter, const struct box *box, int64_t col, int64_t row,
		struct cell cell);

/* Fills a row from column `first` to column `last`. */
void paint_run(struct painter *painter, const struct box *box, int64_t first, int64_t last,
	       int64_t row, struct cell cell);

void paint_label(struct painter *painter, const struct box *box, int64_t col, int64_t row,
		 struct label label);

/* Room for a short text of the server's own. */
struct caption {
	uint32_t cells[256];
};

/* Decodes as much of a UTF-8 string as fits. The result is a view of the caption. */
struct label caption_decode(struct caption *caption, const char *text);

/* How something moves: so many frames a step, or if negative steps a frame; 0 stands still. */
struct motion {
	int speed;
	nsec_t since; /* it starts from the beginning then, or at frame 0 if that is later */
};

/* The step reached in the sequence 0, 1, ... distance, 0, 1, ... */
int64_t painter_wrap(struct painter *painter, struct motion motion, int64_t distance);

/* The step reached in the sequence 0, 1, ... distance, distance, ... 1, 0, 0, 1, ... */
int64_t painter_bounce(struct painter *painter, struct motion motion, int64_t distance);

/* Whether this frame is marked '#' in a repeating pattern, such as "..##". */
bool painter_pulse(struct painter *painter, const char *pattern);
