/* painter.c - draws on a canvas within boxes, and keeps track of when the picture moves. */
#include "render/painter.h"

#include <string.h>

/* An early wake-up is harmless, and keeps the slowest speeds from overflowing a deadline. */
#define FRAMES_AHEAD_MAX 1000000

static nsec_t frame_interval(const struct painter *painter)
{
	return painter->settings->frame_interval * MICROSECOND;
}

void painter_init(struct painter *painter, struct canvas *canvas,
		  const struct server_settings *settings, nsec_t origin, nsec_t now)
{
	*painter = (struct painter){
		.canvas = canvas,
		.settings = settings,
		.origin = origin,
		.next_frame = INT64_MAX,
	};
	painter->frame = (now - origin) / frame_interval(painter);
}

nsec_t painter_deadline(const struct painter *painter)
{
	if (painter->next_frame == INT64_MAX)
		return NEVER;
	return painter->origin + MIN(painter->next_frame, painter->frame + FRAMES_AHEAD_MAX) *
					 frame_interval(painter);
}

struct box painter_box(const struct painter *painter)
{
	return (struct box){
		.x = { .extent = painter->canvas->cols, .clip_end = painter->canvas->cols },
		.y = { .extent = painter->canvas->rows, .clip_end = painter->canvas->rows },
	};
}

struct span span_within(const struct span *outer, int64_t first, int64_t last)
{
	struct span inner = {
		.start = outer->start + first - 1,
		.extent = MIN(last, outer->extent) - first + 1,
	};

	inner.clip_start = MAX(outer->clip_start, inner.start);
	inner.clip_end = MIN(outer->clip_end, inner.start + inner.extent);
	return inner;
}

int64_t span_first_shown(const struct span *span)
{
	return span->clip_start - span->start + 1;
}

int64_t span_last_shown(const struct span *span)
{
	return span->clip_end - span->start;
}

bool box_is_shown(const struct box *box)
{
	return box->x.clip_start < box->x.clip_end && box->y.clip_start < box->y.clip_end;
}

static bool span_shows(const struct span *span, int64_t place)
{
	return place >= span_first_shown(span) && place <= span_last_shown(span);
}

void paint_cell(struct painter *painter, const struct box *box, int64_t col, int64_t row,
		struct cell cell)
{
	if (span_shows(&box->x, col) && span_shows(&box->y, row))
		canvas_put(painter->canvas, (int)(box->x.start + col - 1),
			   (int)(box->y.start + row - 1), cell);
}

void paint_run(struct painter *painter, const struct box *box, int64_t first, int64_t last,
	       int64_t row, struct cell cell)
{
	last = MIN(last, span_last_shown(&box->x));
	for (int64_t col = MAX(first, span_first_shown(&box->x)); col <= last; col++)
		paint_cell(painter, box, col, row, cell);
}

void paint_label(struct painter *painter, const struct box *box, int64_t col, int64_t row,
		 struct label label)
{
	int64_t last = MIN(col + (int64_t)label.length - 1, span_last_shown(&box->x));

	for (int64_t at = MAX(col, span_first_shown(&box->x)); at <= last; at++)
		paint_cell(painter, box, at, row,
			   glyph_set_cell(painter->glyphs, label.cells[at - col]));
}

struct label caption_decode(struct caption *caption, const char *text)
{
	size_t length = strnlen(text, ARRAY_SIZE(caption->cells));

	return (struct label){ caption->cells,
			       text_decode(text, length, TEXT_UTF8, caption->cells) };
}

static void wake_at(struct painter *painter, int64_t frame)
{
	painter->next_frame = MIN(painter->next_frame, frame);
}

/* The steps taken so far, modulo `period`, at no more than `stride_max` a frame. */
static int64_t steps(struct painter *painter, struct motion motion, int64_t period,
		     int64_t stride_max)
{
	nsec_t interval = frame_interval(painter);
	/* Starting on a whole frame keeps all that moves in step, and so in one bus transfer. */
	int64_t start = (MAX(motion.since - painter->origin, 0) + interval - 1) / interval;
	int64_t frames = MAX(painter->frame - start, 0);

	if (motion.speed == 0)
		return 0;
	if (motion.speed < 0) {
		wake_at(painter, start + frames + 1);
		return frames % period * MIN(-(int64_t)motion.speed, stride_max) % period;
	}
	wake_at(painter, start + (frames / motion.speed + 1) * motion.speed);
	return frames / motion.speed % period;
}

int64_t painter_wrap(struct painter *painter, struct motion motion, int64_t distance)
{
	return distance > 0 ? steps(painter, motion, distance + 1, distance) : 0;
}

int64_t painter_bounce(struct painter *painter, struct motion motion, int64_t distance)
{
	int64_t step;

	if (distance <= 0)
		return 0;
	step = steps(painter, motion, 2 * (distance + 1), distance + 1);
	return step <= distance ? step : 2 * distance + 1 - step;
}

bool painter_pulse(struct painter *painter, const char *pattern)
{
	int64_t period = (int64_t)strlen(pattern);
	char mark = pattern[painter->frame % period];
	int64_t next = painter->frame + 1;

	while (next < painter->frame + period && pattern[next % period] == mark)
		next++;
	wake_at(painter, next);
	return mark == '#';
}
