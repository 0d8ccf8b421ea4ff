/* painter.c - draws on a canvas within boxes, and keeps track of when the picture moves. */
#include "render/painter.h"

#include <string.h>

void painter_init(struct painter *painter, struct canvas *canvas,
		  const struct server_settings *settings)
{
	nsec_t frame = settings->frame_interval * MICROSECOND;

	*painter = (struct painter){
		.canvas = canvas,
		.settings = settings,
		.clock = { .frame = frame, .tick = frame },
		.deadline = NEVER,
	};
}

struct painter_box painter_box(const struct painter *painter)
{
	return (struct painter_box){
		.x = { .extent = painter->canvas->cols, .clip_end = painter->canvas->cols },
		.y = { .extent = painter->canvas->rows, .clip_end = painter->canvas->rows },
	};
}

struct painter_span span_within(const struct painter_span *outer, int64_t first, int64_t last)
{
	struct painter_span inner = {
		.start = outer->start + first - 1,
		.extent = MIN(last, outer->extent) - first + 1,
	};

	inner.clip_start = MAX(outer->clip_start, inner.start);
	inner.clip_end = MIN(outer->clip_end, inner.start + inner.extent);
	return inner;
}

int64_t span_first_shown(const struct painter_span *span)
{
	return span->clip_start - span->start + 1;
}

int64_t span_last_shown(const struct painter_span *span)
{
	return span->clip_end - span->start;
}

bool box_is_shown(const struct painter_box *box)
{
	return box->x.clip_start < box->x.clip_end && box->y.clip_start < box->y.clip_end;
}

static bool span_shows(const struct painter_span *span, int64_t place)
{
	return place >= span_first_shown(span) && place <= span_last_shown(span);
}

void paint_cell(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		struct canvas_cell cell)
{
	int x, y;

	if (!span_shows(&box->x, col) || !span_shows(&box->y, row))
		return;
	x = (int)(box->x.start + col - 1);
	y = (int)(box->y.start + row - 1);
	canvas_put(painter->canvas, x, y, cell);
	if (painter->sources)
		painter->sources[y * painter->canvas->cols + x] = painter->text.all;
}

void paint_run(struct painter *painter, const struct painter_box *box, int64_t first, int64_t last,
	       int64_t row, struct canvas_cell cell)
{
	last = MIN(last, span_last_shown(&box->x));
	for (int64_t col = MAX(first, span_first_shown(&box->x)); col <= last; col++)
		paint_cell(painter, box, col, row, cell);
}

void paint_label(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		 struct label label)
{
	int64_t last = MIN(col + (int64_t)label.length - 1, span_last_shown(&box->x));

	for (int64_t at = MAX(col, span_first_shown(&box->x)); at <= last; at++)
		paint_cell(painter, box, at, row,
			   glyph_set_cell(painter->glyphs, label.cells[at - col]));
}

struct label caption_decode(struct painter_caption *caption, const char *text)
{
	size_t length = strnlen(text, ARRAY_SIZE(caption->cells));

	return (struct label){ caption->cells,
			       text_decode(text, length, TEXT_UTF8, caption->cells) };
}

int painter_scroll(struct painter *painter, struct scroll *scroll, struct scroll_path path)
{
	path.text = painter->text;
	return scroll_advance(scroll, &path, &painter->clock, &painter->deadline);
}

int painter_bounce(struct painter *painter, struct scroll *scroll, int speed, struct label text,
		   int64_t room)
{
	return painter_scroll(painter, scroll,
			      (struct scroll_path){ .mode = SCROLL_MODE_BOUNCE,
						    .speed = speed,
						    .distance = (int64_t)text.length - room,
						    .window = room,
						    .dwell = 1 });
}

bool painter_pulse(struct painter *painter, const char *pattern)
{
	const struct scroll_clock *clock = &painter->clock;
	int64_t period = (int64_t)strlen(pattern);
	int64_t frame = (clock->now - painter->turn) / clock->frame;
	char mark = pattern[frame % period];
	int64_t next = frame + 1;

	while (next < frame + period && pattern[next % period] == mark)
		next++;
	painter->deadline = MIN(painter->deadline, painter->turn + next * clock->frame);
	return mark == '#';
}
