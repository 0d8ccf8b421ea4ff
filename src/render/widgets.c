/* widgets.c - draws the widgets of a client's screen. */
#include "render/widgets.h"

#include <limits.h>

#include "render/icons.h"
#include "render/shapes.h"

static void draw_list(struct painter *painter, const struct box *box,
		      const struct widget_list *list);

static struct motion motion_of(const struct widget *widget)
{
	return (struct motion){ widget->shape.speed, widget->changed_at };
}

static struct box box_of(const struct box *parent, const struct widget_shape *shape)
{
	return (struct box){
		.x = span_within(&parent->x, shape->left, shape->right),
		.y = span_within(&parent->y, shape->top, shape->bottom),
	};
}

static void draw_string(struct painter *painter, const struct box *box, const struct widget *widget)
{
	paint_label(painter, box, widget->shape.left, widget->shape.top, widget->text);
}

static void draw_title(struct painter *painter, const struct box *box, const struct widget *widget)
{
	paint_title(painter, box, widget->text, widget->changed_at);
}

static void draw_hbar(struct painter *painter, const struct box *box, const struct widget *widget)
{
	paint_hbar(painter, box, widget->shape.left, widget->shape.top, widget->shape.value);
}

static void draw_vbar(struct painter *painter, const struct box *box, const struct widget *widget)
{
	paint_vbar(painter, box, widget->shape.left, widget->shape.top, widget->shape.value);
}

static void draw_pbar(struct painter *painter, const struct box *box, const struct widget *widget)
{
	const struct widget_shape *shape = &widget->shape;

	paint_gauge(painter, box, shape->left, shape->top, shape->width, shape->value,
		    label_part(widget->text, 0, (size_t)shape->split),
		    label_part(widget->text, (size_t)shape->split, SIZE_MAX));
}

static void draw_icon(struct painter *painter, const struct box *box, const struct widget *widget)
{
	if (widget->shape.value < 0)
		draw_string(painter, box, widget);
	else
		paint_icon(painter, box, widget->shape.left, widget->shape.top,
			   widget->shape.value);
}

static void draw_num(struct painter *painter, const struct box *box, const struct widget *widget)
{
	paint_big_digit(painter, box, widget->shape.left, widget->shape.value);
}

/* A loop of half a box of blanks and then the text. */
static void draw_marquee(struct painter *painter, const struct box *box,
			 const struct widget *widget, int64_t width)
{
	int64_t gap = width / 2;
	int64_t loop = gap + (int64_t)widget->text.length;
	int64_t start = 1 - painter_wrap(painter, motion_of(widget), loop - 1);

	for (; start <= width; start += loop) {
		paint_run(painter, box, start, start + gap - 1, 1, cell_character(' '));
		paint_label(painter, box, start + gap, 1, widget->text);
	}
}

/* The text in rows as wide as the box, whatever the words. */
static void draw_wrapped(struct painter *painter, const struct box *box,
			 const struct widget *widget, int64_t width)
{
	int64_t lines = ((int64_t)widget->text.length + width - 1) / width;
	int64_t height = (int64_t)widget->shape.bottom - widget->shape.top + 1;
	int64_t first = painter_bounce(painter, motion_of(widget), lines - height);
	int64_t last_row = MIN(span_last_shown(&box->y), lines);

	for (int64_t row = span_first_shown(&box->y); row <= last_row; row++)
		paint_label(painter, box, 1, row,
			    label_part(widget->text, (size_t)((first + row - 1) * width),
				       (size_t)width));
}

static void draw_scroller(struct painter *painter, const struct box *parent,
			  const struct widget *widget)
{
	struct widget_shape shape = widget->shape;
	int64_t width = (int64_t)shape.right - shape.left + 1;
	int64_t excess = (int64_t)widget->text.length - width;
	struct box box;

	/* Only a text that is wrapped has any use for the bottom edge. */
	if (excess <= 0 || shape.direction != 'v')
		shape.bottom = shape.top;
	box = box_of(parent, &shape);
	if (!box_is_shown(&box))
		return;

	if (excess <= 0 || shape.direction == 'h')
		paint_label(painter, &box, 1 - painter_bounce(painter, motion_of(widget), excess),
			    1, widget->text);
	else if (shape.direction == 'm')
		draw_marquee(painter, &box, widget, width);
	else
		draw_wrapped(painter, &box, widget, width);
}

/* Lets contents that are longer than a span move through it. */
static void scroll(struct painter *painter, struct span *span, int contents, struct motion motion)
{
	if (motion.speed == 0 || contents <= span->extent)
		return;
	span->start -= painter_wrap(painter, motion, contents - span->extent);
	span->extent = contents;
}

static void draw_frame(struct painter *painter, const struct box *parent,
		       const struct widget *widget)
{
	const struct widget_shape *shape = &widget->shape;
	struct box box = box_of(parent, shape);

	if (shape->height == 0 || !box_is_shown(&box))
		return;
	if (shape->direction == 'v')
		scroll(painter, &box.y, shape->height, motion_of(widget));
	else
		scroll(painter, &box.x, shape->width, motion_of(widget));
	draw_list(painter, &box, &widget->children);
}

static void (*const drawers[WIDGET_TYPES])(struct painter *, const struct box *,
					   const struct widget *) = {
	[WIDGET_STRING] = draw_string,	   [WIDGET_TITLE] = draw_title, [WIDGET_HBAR] = draw_hbar,
	[WIDGET_VBAR] = draw_vbar,	   [WIDGET_PBAR] = draw_pbar,	[WIDGET_ICON] = draw_icon,
	[WIDGET_SCROLLER] = draw_scroller, [WIDGET_FRAME] = draw_frame, [WIDGET_NUM] = draw_num,
};

static void draw_list(struct painter *painter, const struct box *box,
		      const struct widget_list *list)
{
	const struct widget *widget;

	TAILQ_FOREACH (widget, list, siblings) {
		const struct widget_shape *shape = &widget->shape;

		/* Clients hide widgets at column or row 0, where unset ones lie too. */
		if (shape->left > 0 && shape->top > 0 && shape->top <= box->y.extent)
			drawers[widget->type](painter, box, widget);
	}
}

void paint_widgets(struct painter *painter, const struct screen *screen)
{
	const struct server_settings *settings = painter->settings;
	int64_t frames =
		screen_duration(screen, settings) / (settings->frame_interval * MICROSECOND);
	/* A screen taller than the panel scrolls through in about its duration. */
	struct motion motion = { .speed = (int)CLAMP(frames / screen->height, 1, INT_MAX) };
	struct box box = painter_box(painter);

	scroll(painter, &box.y, screen->height, motion);
	draw_list(painter, &box, &screen->widgets.top);
}
