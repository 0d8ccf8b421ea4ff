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
			 struct widget *widget)
{
	int64_t width = box->x.extent;
	int64_t length = (int64_t)widget->text.length;
	int64_t loop = length + width / 2;
	struct scroll_path path = {
		.mode = SCROLL_MODE_LOOP,
		.speed = widget->shape.speed,
		.distance = loop - 1,
		.window = width,
	};

	for (int64_t start = 1 - painter_scroll(painter, &widget->scroll, path); start <= width;
	     start += loop) {
		paint_label(painter, box, start, 1, widget->text);
		paint_run(painter, box, start + length, start + loop - 1, 1, cell_character(' '));
	}
}

/* The text in rows as wide as the box, whatever the words. It moves by rows, or by pages. */
static void draw_wrapped(struct painter *painter, const struct painter_box *box,
			 struct widget *widget)
{
	bool by_pages = widget->shape.direction == 'p';
	int64_t width = box->x.extent, height = box->y.extent;
	int64_t lines = howmany((int64_t)widget->text.length, width);
	struct scroll_path path = {
		.mode = by_pages ? SCROLL_MODE_JUMP : SCROLL_MODE_BOUNCE,
		.speed = widget->shape.speed,
		.distance = by_pages ? howmany(lines, height) - 1 : lines - height,
		.window = by_pages ? 1 : height,
		.dwell = !by_pages || painter->held,
		.by_rows = true,
	};
	int64_t first = painter_scroll(painter, &widget->scroll, path) * (by_pages ? height : 1);
	int64_t last_row = MIN(span_last_shown(&box->y), lines);

	for (int64_t row = span_first_shown(&box->y); row <= last_row; row++)
		paint_label(painter, box, 1, row,
			    label_part(widget->text, (size_t)((first + row - 1) * width),
				       (size_t)width));
}

/* A text that scrolls goes on until its end is clear of the heartbeat. */
static void draw_line(struct painter *painter, const struct painter_box *box, struct widget *widget,
		      bool fits)
{
	bool covered = painter->heartbeat && box->y.start == 0 &&
		       box->x.start + box->x.extent == painter->canvas->cols;
	int offset = painter_bounce(painter, &widget->scroll, fits ? 0 : widget->shape.speed,
				    widget->text, MAX(box->x.extent - covered, 1));

	paint_label(painter, box, 1 - offset, 1, widget->text);
}

/* It goes by the cells that are on the panel, where a client has asked for more. */
static void draw_scroller(struct painter *painter, const struct painter_box *parent,
			  struct widget *widget)
{
	struct widget_shape shape = widget->shape;
	struct painter_box box = box_of(parent, &shape);
	/* Blanks that only pad the text to the box may be cut. */
	bool fits =
		(int64_t)widget->text.length <= (int64_t)shape.right - shape.left + 1 &&
		label_is_blank(label_part(widget->text, (size_t)MAX(box.x.extent, 0), SIZE_MAX));
	bool wraps = !fits && (shape.direction == 'v' || shape.direction == 'p');

	/* Only a text that is wrapped has any use for the bottom edge. */
	if (!wraps)
		box.y = span_within(&parent->y, shape.top, shape.top);
	if (!box_is_shown(&box))
		return;

	if (wraps)
		draw_wrapped(painter, &box, widget);
	else if (fits || shape.direction == 'h')
		draw_line(painter, &box, widget, fits);
	else
		draw_marquee(painter, &box, widget);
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
		painter->text = widget_hashes(widget);
		drawers[widget->type](painter, box, widget);
	}
}

uint32_t paint_widgets(struct painter *painter, struct screen *screen)
{
	int height = screen->options.height;
	int64_t frames = screen_duration(screen, painter->settings) / painter->clock.frame;
	/* A screen taller than the panel scrolls through in about its duration. */
	struct widget_shape whole = { .height = height,
				      .direction = 'v',
				      .speed = (int)CLAMP(frames / height, 1, INT_MAX) };
	struct painter_box box = painter_box(painter);
	struct scroll_text content = { 0 };
	struct widget *widget = NULL;
	bool row_in_pass = false;

	while ((widget = widget_next(&screen->widgets, widget))) {
		if (widget->frame || widget->shape.top <= MAX(height, box.y.extent)) {
			content.all += widget_hashes(widget).all;
			content.letters += widget_hashes(widget).letters;
		}
		row_in_pass |= scroll_is_in_pass(&widget->scroll);
	}
	/* One that is held is read as a text: it starts over, and waits for its long lines. */
	painter->text =
		(struct scroll_text){ content.all | 1, painter->held ? content.letters : 0 };
	scroll_box(painter, &box, &screen->scroll, &whole, painter->held && row_in_pass);
	draw_list(painter, &box, &screen->widgets.top);
	painter->text.all = 0;

	while ((widget = widget_next(&screen->widgets, widget)))
		if (widget->scroll.drawn_at != painter->clock.now)
			scroll_stop(&widget->scroll, painter->clock.now);
	return content.all;
}
