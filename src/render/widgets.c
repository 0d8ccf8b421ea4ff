/* widgets.c - draws the widgets of a client's screen. */
#include "render/widgets.h"

#include <limits.h>

#include "render/icons.h"
#include "render/shapes.h"

static void draw_list(struct painter *painter, const struct painter_box *box,
		      const struct widget_list *list);

static struct painter_box box_of(const struct painter_box *parent, const struct widget_shape *shape)
{
	return (struct painter_box){
		.x = span_within(&parent->x, shape->left, shape->right),
		.y = span_within(&parent->y, shape->top, shape->bottom),
	};
}

static void draw_string(struct painter *painter, const struct painter_box *box,
			struct widget *widget)
{
	paint_label(painter, box, widget->shape.left, widget->shape.top, widget->text);
}

static void draw_title(struct painter *painter, const struct painter_box *box,
		       struct widget *widget)
{
	paint_title(painter, box, widget->text, &widget->scroll);
}

static void draw_hbar(struct painter *painter, const struct painter_box *box, struct widget *widget)
{
	paint_hbar(painter, box, widget->shape.left, widget->shape.top, widget->shape.value);
}

static void draw_vbar(struct painter *painter, const struct painter_box *box, struct widget *widget)
{
	paint_vbar(painter, box, widget->shape.left, widget->shape.top, widget->shape.value);
}

static void draw_pbar(struct painter *painter, const struct painter_box *box, struct widget *widget)
{
	const struct widget_shape *shape = &widget->shape;

	paint_gauge(painter, box, shape->left, shape->top, shape->width, shape->value,
		    label_part(widget->text, 0, (size_t)shape->split),
		    label_part(widget->text, (size_t)shape->split, SIZE_MAX));
}

static void draw_icon(struct painter *painter, const struct painter_box *box, struct widget *widget)
{
	if (widget->shape.value < 0)
		draw_string(painter, box, widget);
	else
		paint_icon(painter, box, widget->shape.left, widget->shape.top,
			   widget->shape.value);
}

static void draw_num(struct painter *painter, const struct painter_box *box, struct widget *widget)
{
	paint_big_digit(painter, box, widget->shape.left, widget->shape.value);
}

/* A loop of the text and then half a box of blanks. */
static void draw_marquee(struct painter *painter, const struct painter_box *box,
			 struct widget *widget, int64_t width)
{
	int64_t length = (int64_t)widget->text.length;
	int64_t loop = length + width / 2;
	struct scroll_path path = {
		.mode = SCROLL_MODE_LOOP,
		.speed = widget->shape.speed,
		.distance = loop - 1,
		.window = box->x.extent,
	};

	for (int64_t start = 1 - painter_scroll(painter, &widget->scroll, path); start <= width;
	     start += loop) {
		paint_label(painter, box, start, 1, widget->text);
		paint_run(painter, box, start + length, start + loop - 1, 1, cell_character(' '));
	}
}

/* The text in rows as wide as the box, whatever the words. */
static void draw_wrapped(struct painter *painter, const struct painter_box *box,
			 struct widget *widget, int64_t width)
{
	int64_t lines = ((int64_t)widget->text.length + width - 1) / width;
	int64_t height = (int64_t)widget->shape.bottom - widget->shape.top + 1;
	struct scroll_path path = {
		.mode = SCROLL_MODE_BOUNCE,
		.speed = widget->shape.speed,
		.distance = lines > height ? lines - box->y.extent : 0,
		.window = box->y.extent,
		.dwell = 1,
		.by_rows = true,
	};
	int64_t first = painter_scroll(painter, &widget->scroll, path);
	int64_t last_row = MIN(span_last_shown(&box->y), lines);

	for (int64_t row = span_first_shown(&box->y); row <= last_row; row++)
		paint_label(painter, box, 1, row,
			    label_part(widget->text, (size_t)((first + row - 1) * width),
				       (size_t)width));
}

/* A text that scrolls goes on until its end is clear of the panel's edge and of the heartbeat. */
static void draw_line(struct painter *painter, const struct painter_box *box, struct widget *widget,
		      int64_t width)
{
	bool covered = painter->heartbeat && box->y.start == 0 &&
		       box->x.start + box->x.extent == painter->canvas->cols;
	int64_t room =
		(int64_t)widget->text.length > width ? MAX(box->x.extent - covered, 1) : width;

	paint_label(painter, box,
		    1 - painter_bounce(painter, &widget->scroll, widget->shape.speed, widget->text,
				       room),
		    1, widget->text);
}

static void draw_scroller(struct painter *painter, const struct painter_box *parent,
			  struct widget *widget)
{
	struct widget_shape shape = widget->shape;
	int64_t width = (int64_t)shape.right - shape.left + 1;
	bool fits = (int64_t)widget->text.length <= width;
	struct painter_box box;

	/* Only a text that is wrapped has any use for the bottom edge. */
	if (fits || shape.direction != 'v')
		shape.bottom = shape.top;
	box = box_of(parent, &shape);
	if (!box_is_shown(&box))
		return;

	if (fits || shape.direction == 'h')
		draw_line(painter, &box, widget, width);
	else if (shape.direction == 'm')
		draw_marquee(painter, &box, widget, width);
	else
		draw_wrapped(painter, &box, widget, width);
}

/* Lets contents that are larger than a box move through it, and jump back. */
static void scroll_box(struct painter *painter, struct painter_box *box, struct scroll *scroll,
		       const struct widget_shape *shape, bool waits)
{
	bool by_rows = shape->direction == 'v';
	struct painter_span *span = by_rows ? &box->y : &box->x;
	int contents = by_rows ? shape->height : shape->width;
	struct scroll_path path = {
		.mode = SCROLL_MODE_JUMP,
		.speed = shape->speed,
		.distance = contents - span->extent,
		.window = MIN(span->extent, CANVAS_MAX_COLS),
		/* Or the jump back would flash up just before the screen goes. */
		.dwell = painter->held,
		.by_rows = by_rows,
		.waits = waits,
	};

	span->start -= painter_scroll(painter, scroll, path);
	if (path.speed && path.distance > 0)
		span->extent = contents;
}

static void draw_frame(struct painter *painter, const struct painter_box *parent,
		       struct widget *widget)
{
	struct painter_box box = box_of(parent, &widget->shape);

	if (widget->shape.height == 0 || !box_is_shown(&box))
		return;
	scroll_box(painter, &box, &widget->scroll, &widget->shape, false);
	draw_list(painter, &box, &widget->children);
}

static void (*const drawers[WIDGET_TYPES])(struct painter *, const struct painter_box *,
					   struct widget *) = {
	[WIDGET_STRING] = draw_string,	   [WIDGET_TITLE] = draw_title, [WIDGET_HBAR] = draw_hbar,
	[WIDGET_VBAR] = draw_vbar,	   [WIDGET_PBAR] = draw_pbar,	[WIDGET_ICON] = draw_icon,
	[WIDGET_SCROLLER] = draw_scroller, [WIDGET_FRAME] = draw_frame, [WIDGET_NUM] = draw_num,
};

static void draw_list(struct painter *painter, const struct painter_box *box,
		      const struct widget_list *list)
{
	struct widget *widget;

	TAILQ_FOREACH (widget, list, siblings) {
		const struct widget_shape *shape = &widget->shape;

		/* Clients hide widgets at column or row 0, where unset ones lie too. */
		if (shape->left == 0 || shape->top == 0 || shape->top > box->y.extent)
			continue;
		painter->source = widget_fingerprint(widget);
		drawers[widget->type](painter, box, widget);
	}
}

/* Pauses a scroll that has not just been drawn. Returns whether its pass is yet to end. */
static bool finish_scroll(const struct scroll_clock *clock, struct scroll *scroll)
{
	if (scroll->drawn_at != clock->now)
		scroll_pause(scroll, clock->now);
	return scroll->unread && scroll->turn == clock->turn;
}

/* A tall screen that is held waits for these, or its long lines would be read in scraps. */
static bool any_in_mid_pass(const struct screen *screen)
{
	const struct widget *widget = NULL;

	do
		widget = widget_next(&screen->widgets, widget);
	while (widget && !scroll_is_in_mid_pass(&widget->scroll));
	return widget;
}

struct widgets_summary paint_widgets(struct painter *painter, struct screen *screen)
{
	int height = screen->options.height;
	int64_t frames = screen_duration(screen, painter->settings) / painter->clock.frame;
	/* A screen taller than the panel scrolls through in about its duration. */
	struct widget_shape whole = { .height = height,
				      .direction = 'v',
				      .speed = (int)CLAMP(frames / height, 1, INT_MAX) };
	struct painter_box box = painter_box(painter);
	struct widgets_summary summary = { 0 };

	scroll_box(painter, &box, &screen->scroll, &whole,
		   painter->held && any_in_mid_pass(screen));
	draw_list(painter, &box, &screen->widgets.top);
	painter->source = 0;

	summary.unread = finish_scroll(&painter->clock, &screen->scroll);
	for (struct widget *widget = NULL; (widget = widget_next(&screen->widgets, widget));) {
		summary.unread |= finish_scroll(&painter->clock, &widget->scroll);
		summary.content += widget->fingerprint;
	}
	return summary;
}
