/*
 * raster.c - draws cells as the dots of a graphic display.
 *
 * A letter is enlarged by moving its dots apart and joining them with a pen, so that
 * its strokes stay even. What must join its neighbours is stretched over the cell instead.
 */
#include "drivers/oled/raster.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/translit.h"

/* Box drawing and block elements. */
#define FIRST_JOINING 0x2500
#define FULL_BLOCK    0x2588
#define LAST_JOINING  0x259f

/* A letter in the making. */
struct raster_letter {
	const struct raster *raster;
	struct snapshot_matrix *matrix;
	const struct canvas_bitmap *dots;
	int left, top;
};

struct raster raster_new(int width, int height, struct canvas_size size)
{
	struct raster_axis x = { .pitch = width / size.cols }, y = { .pitch = height / size.rows };
	int step = y.pitch / CELL_HEIGHT;

	/* Six dots would make a letter lopsided. It may be from 1 to 3 times as high as wide. */
	x.extent = MIN(x.pitch - x.pitch / RASTER_MIN_CELL_WIDTH, CELL_WIDTH * step + 2);
	if (x.extent == CELL_WIDTH + 1)
		x.extent = CELL_WIDTH;
	step = MIN(step, 3 * x.extent / (CELL_HEIGHT - 1));
	x.pen = (x.extent + 3) / CELL_WIDTH;
	y.pen = MIN(x.pen, step);
	y.extent = (CELL_HEIGHT - 1) * step + y.pen;

	x.inset = (x.pitch - x.extent) / 2;
	y.inset = (y.pitch - y.extent) / 2;
	/* The picture moves to the right, so it starts a dot left of the middle. */
	x.origin = MAX((width - size.cols * x.pitch) / 2 - 1, 0);
	y.origin = (height - size.rows * y.pitch) / 2;
	x.room = width - (x.origin + (size.cols - 1) * x.pitch + x.inset + x.extent);
	y.room = height - (y.origin + (size.rows - 1) * y.pitch + y.inset + y.extent);
	return (struct raster){ x, y };
}

struct raster raster_moved(struct raster raster, unsigned turn)
{
	static const uint8_t path[][2] = { { 0, 0 }, { 1, 0 }, { 2, 0 },
					   { 2, 1 }, { 1, 1 }, { 0, 1 } };
	const uint8_t *place = path[turn % ARRAY_SIZE(path)];

	raster.x.origin += MIN(place[0], raster.x.room);
	raster.y.origin += MIN(place[1], raster.y.room);
	return raster;
}

static void fill(struct snapshot_matrix *matrix, int left, int top, int width, int height)
{
	for (int y = top; y < MIN(top + height, matrix->height); y++)
		for (int x = left; x < MIN(left + width, matrix->width); x++)
			matrix->pages[y / 8][x] |= 1 << y % 8;
}

static bool is_lit(const struct canvas_bitmap *dots, int x, int y)
{
	return x >= 0 && x < CELL_WIDTH && y >= 0 && y < CELL_HEIGHT &&
	       dots->rows[y] >> (CELL_WIDTH - 1 - x) & 1;
}

/* Letters */

/* An LCD lifts tails clear of its cursor, and has a faint middle dot. Enlarged, both look odd. */
static const struct snapshot_cell large_forms[] = {
	{ { { 0x00, 0x00, 0x0f, 0x11, 0x11, 0x0f, 0x01, 0x0e } }, 'g' },
	{ { { 0x02, 0x00, 0x06, 0x02, 0x02, 0x02, 0x12, 0x0c } }, 'j' },
	{ { { 0x00, 0x00, 0x1e, 0x11, 0x11, 0x11, 0x1e, 0x10 } }, 'p' },
	{ { { 0x00, 0x00, 0x0f, 0x11, 0x11, 0x11, 0x0f, 0x01 } }, 'q' },
	{ { { 0x00, 0x00, 0x11, 0x11, 0x11, 0x0f, 0x01, 0x0e } }, 'y' },
	{ { { 0x00, 0x00, 0x00, 0x06, 0x06, 0x00, 0x00, 0x00 } }, u'·' },
};

static const struct canvas_bitmap *form_of(const struct raster *raster,
					   const struct snapshot_cell *letter)
{
	uint32_t shape = translit_shape(letter->code_point);

	for (size_t i = 0; i < ARRAY_SIZE(large_forms) && raster->y.extent > CELL_HEIGHT; i++)
		if (translit_shape(large_forms[i].code_point) == shape)
			return &large_forms[i].dots;
	return &letter->dots;
}

/* Where the pen goes for a dot of the font, which has `count` along that axis. */
static int place(const struct raster_axis *axis, int dot, int count)
{
	return (2 * dot * (axis->extent - axis->pen) + count - 1) / (2 * (count - 1));
}

/* The pen narrows rather than close a gap, as in an m. */
static int pen_width(const struct raster_letter *letter, int x, int y)
{
	const struct raster_axis *axis = &letter->raster->x;

	if (is_lit(letter->dots, x + 1, y) || !is_lit(letter->dots, x + 2, y))
		return axis->pen;
	return MIN(axis->pen, place(axis, x + 2, CELL_WIDTH) - place(axis, x, CELL_WIDTH) - 1);
}

/* From one dot of the font to another. Where it could go either way, it keeps nearer the first. */
static void stroke(const struct raster_letter *letter, int x0, int y0, int x1, int y1)
{
	const struct raster *raster = letter->raster;
	int left = place(&raster->x, x0, CELL_WIDTH), top = place(&raster->y, y0, CELL_HEIGHT);
	int dx = place(&raster->x, x1, CELL_WIDTH) - left;
	int dy = place(&raster->y, y1, CELL_HEIGHT) - top;
	int steps = MAX(MAX(abs(dx), abs(dy)), 1);
	int width = MIN(pen_width(letter, x0, y0), pen_width(letter, x1, y1));

	for (int i = 0; i <= steps; i++) {
		int across = (2 * i * abs(dx) + steps - 1) / (2 * steps);
		int down = (2 * i * abs(dy) + steps - 1) / (2 * steps);

		fill(letter->matrix, letter->left + left + (dx < 0 ? -across : across),
		     letter->top + top + (dy < 0 ? -down : down), width, raster->y.pen);
	}
}

/* A curve keeps to its upright part, and else to the outside, so that bowls are round. */
static int pull(const struct canvas_bitmap *dots, int x, int y)
{
	bool is_in_bar = is_lit(dots, x - 1, y) || is_lit(dots, x + 1, y);

	return (is_in_bar ? 0 : CELL_WIDTH) + abs(x - CELL_WIDTH / 2);
}

/* Draws a lit dot, and joins it to those on its right and below. */
static void join_dot(const struct raster_letter *letter, int x, int y)
{
	const struct raster *raster = letter->raster;
	const struct canvas_bitmap *dots = letter->dots;
	bool right = is_lit(dots, x + 1, y), below = is_lit(dots, x, y + 1);
	int left = place(&raster->x, x, CELL_WIDTH), top = place(&raster->y, y, CELL_HEIGHT);

	stroke(letter, x, y, x + right, y);
	stroke(letter, x, y, x, y + below);
	if (right && below && is_lit(dots, x + 1, y + 1))
		fill(letter->matrix, letter->left + left, letter->top + top,
		     place(&raster->x, x + 1, CELL_WIDTH) - left,
		     place(&raster->y, y + 1, CELL_HEIGHT) - top);
	for (int to = x - 1; to <= x + 1 && !below; to += 2) {
		if (!is_lit(dots, to, y + 1) || is_lit(dots, to, y))
			continue;
		if (pull(dots, x, y) >= pull(dots, to, y + 1))
			stroke(letter, x, y, to, y + 1);
		else
			stroke(letter, to, y + 1, x, y);
	}
}

/* Cells */

static void stretch(struct snapshot_matrix *matrix, const struct canvas_bitmap *dots, int left,
		    int top, int width, int height)
{
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			if (is_lit(dots, (2 * x + 1) * CELL_WIDTH / (2 * width),
				   (2 * y + 1) * CELL_HEIGHT / (2 * height)))
				fill(matrix, left + x, top + y, 1, 1);
}

static int capital_height(const struct raster *raster)
{
	return place(&raster->y, CELL_HEIGHT - 2, CELL_HEIGHT) + raster->y.pen;
}

static bool fills_cell(const struct canvas *canvas, int col, int row)
{
	const struct canvas_cell *cell =
		&canvas->cells[CLAMP(row, 0, canvas->rows - 1) * canvas->cols + col];

	return row >= 0 && row < canvas->rows && cell->kind != CELL_BAR &&
	       (cell->kind == CELL_BIG_DIGIT ||
		(cell->code_point >= FIRST_JOINING && cell->code_point <= LAST_JOINING));
}

/* A title's bar stops where a letter would, to stay clear of the heartbeat. */
static int title_bar_width(const struct raster_axis *x, const struct canvas *canvas, int col,
			   const struct canvas_cell *cell)
{
	bool goes_on = col + 1 < canvas->cols && cell[1].code_point == FULL_BLOCK;

	return goes_on ? x->pitch : x->inset + x->extent;
}

/* A bar is unbroken along its length, and as thick as a letter, to part it from the next. */
static void draw_cell(const struct raster *raster, struct snapshot_matrix *matrix,
		      const struct canvas *canvas, int col, int row,
		      const struct snapshot_cell *seen)
{
	const struct canvas_cell *cell = &canvas->cells[row * canvas->cols + col];
	const struct raster_axis *x = &raster->x, *y = &raster->y;
	int left = x->origin + col * x->pitch, top = y->origin + row * y->pitch;
	const struct raster_letter letter = { raster, matrix,
					      cell->kind == CELL_CHARACTER ? form_of(raster, seen)
									   : &seen->dots,
					      left + x->inset, top + y->inset };
	bool is_title_bar = cell->kind == CELL_ICON && cell->code_point == FULL_BLOCK &&
			    !fills_cell(canvas, col, row - 1) && !fills_cell(canvas, col, row + 1);

	if (is_title_bar)
		stretch(matrix, &seen->dots, left, letter.top,
			title_bar_width(x, canvas, col, cell), capital_height(raster));
	else if (cell->kind == CELL_BAR && cell->stand_in == '-')
		stretch(matrix, &seen->dots, left, letter.top, x->pitch, capital_height(raster));
	else if (cell->kind == CELL_BAR)
		stretch(matrix, &seen->dots, letter.left, top, x->extent, y->pitch);
	else if (fills_cell(canvas, col, row))
		stretch(matrix, &seen->dots, left, top, x->pitch, y->pitch);
	else
		for (int dot = 0; dot < CELL_WIDTH * CELL_HEIGHT; dot++)
			if (is_lit(letter.dots, dot % CELL_WIDTH, dot / CELL_WIDTH))
				join_dot(&letter, dot % CELL_WIDTH, dot / CELL_WIDTH);
}

static void draw_cursor(const struct raster *raster, struct snapshot_matrix *matrix,
			struct canvas_cursor cursor)
{
	const struct raster_axis *x = &raster->x, *y = &raster->y;
	int height = cursor.style == CURSOR_BLOCK ? y->extent : y->pen;

	fill(matrix, x->origin + cursor.col * x->pitch + x->inset,
	     y->origin + cursor.row * y->pitch + y->inset + y->extent - height, x->extent, height);
}

void raster_draw(const struct raster *raster, const struct canvas *canvas,
		 struct display_snapshot *picture)
{
	enum cursor_style cursor = canvas->cursor.style;

	memset(picture->matrix.pages, 0, sizeof(picture->matrix.pages));
	for (int i = 0; i < canvas->cols * canvas->rows; i++)
		draw_cell(raster, &picture->matrix, canvas, i % canvas->cols, i / canvas->cols,
			  &picture->cells[i]);
	if (cursor == CURSOR_UNDERLINE || (cursor == CURSOR_BLOCK && canvas->cursor_lit))
		draw_cursor(raster, &picture->matrix, canvas->cursor);
}

void raster_draw_border(struct snapshot_matrix *matrix)
{
	fill(matrix, 0, 0, matrix->width, 1);
	fill(matrix, 0, matrix->height - 1, matrix->width, 1);
	fill(matrix, 0, 0, 1, matrix->height);
	fill(matrix, matrix->width - 1, 0, 1, matrix->height);
}
