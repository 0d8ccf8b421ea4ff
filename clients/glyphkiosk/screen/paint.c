/* paint.c - draws lines on a screen, from the values that their sources have now. */
#include "clients/glyphkiosk/screen/paint.h"

#include <math.h>

struct kiosk_painter {
	struct lcd_screen *screen;
	const struct lcd_server *server;
	const struct lcd_text_style *style;
	bool on_last_line;
	int rows_allowed,
		rows_used; /* by this line, which may wrap into those that no other needs */
	struct kiosk_row row;
	struct lcd_place unused[LCD_SERVER_SIZE_MAX]; /* what is still free of each row */
};

/* Takes the columns of `top` out of the rows below it, as far as a box of that height reaches. */
static void reserve_below(struct kiosk_painter *painter, struct lcd_place top, int height)
{
	for (int row = top.row + 1; row < top.row + height && top.width > 0; row++) {
		struct lcd_place *unused = &painter->unused[row];
		int end = unused->col + unused->width;
		int left = CLAMP(top.col - unused->col, 0, unused->width);
		int right = CLAMP(end - (top.col + top.width), 0, unused->width);

		unused->width = MAX(left, right);
		if (right > left)
			unused->col = end - right;
	}
}

static void paint_character(struct kiosk_painter *painter, int col, int row, uint32_t code_point)
{
	lcd_draw_text(lcd_screen_surface(painter->screen), (struct lcd_place){ col, row, 1 },
		      &code_point, 1, painter->style);
}

static void paint_text(struct kiosk_painter *painter, const struct row_box *box,
		       struct lcd_place place)
{
	const uint32_t *cells = painter->row.cells.at + box->start;
	struct lcd_text_style style = *painter->style;
	int rows = -1;

	if (style.scroll == LCD_SCROLL_WRAP && box->count > place.width)
		rows = lcd_draw_wrapped(lcd_screen_surface(painter->screen), place,
					painter->rows_allowed, cells, box->count, &style);
	painter->rows_used = MAX(painter->rows_used, rows);
	style.align = LCD_ALIGN_LEFT;
	if (rows < 0)
		lcd_draw_text(lcd_screen_surface(painter->screen), place, cells, box->count,
			      &style);
}

static void paint_fill(struct kiosk_painter *painter, const struct row_box *box,
		       struct lcd_place place)
{
	struct lcd_cells cells = { 0 };

	if (box->part->filler == ' ')
		return;
	lcd_cells_repeat(&cells, box->part->filler, place.width);
	lcd_draw_text(lcd_screen_surface(painter->screen), place, cells.at, cells.count,
		      painter->style);
}

static void paint_icon(struct kiosk_painter *painter, const struct row_box *box,
		       struct lcd_place place)
{
	const struct kiosk_icon *icon = box->icon;

	if (place.width < icon->width)
		return;
	if (icon->stand_in && !painter->server->is_glyphd)
		paint_character(painter, place.col, place.row, (uint32_t)icon->stand_in);
	else
		lcd_screen_draw_icon(painter->screen, place.col, place.row, icon->name);
}

/* Other characters keep their size, and sit on the digits' baseline. */
static void paint_big(struct kiosk_painter *painter, const struct row_box *box,
		      struct lcd_place place)
{
	const uint32_t *cells = painter->row.cells.at + box->start;
	int height = lcd_screen_big_digit_rows(painter->server);
	int col = place.col;

	for (int i = 0; i < box->count; i++) {
		if (row_big_digit(cells[i]) >= 0)
			lcd_screen_draw_big_digit(painter->screen, col, row_big_digit(cells[i]));
		else
			paint_character(painter, col, height - 1, cells[i]);
		col += row_big_width(cells[i]);
	}
	reserve_below(painter, place, height);
}

/* Where the number lies between the two, from 0 to 1; 0 for NAN. */
static double fraction_of(double number, double min, double max)
{
	if (!(number > min))
		return 0;
	return number < max ? (number - min) / (max - min) : 1;
}

static void paint_bar(struct kiosk_painter *painter, const struct row_box *box,
		      struct lcd_place place)
{
	const struct kiosk_placeholder *placeholder = box->part->placeholder;
	struct kiosk_value value = box->value;
	double number = value.state == VALUE_KNOWN ? value.number : NAN;

	if (value.state == VALUE_FAILED)
		paint_text(painter, box, place);
	else
		lcd_draw_bar(lcd_screen_surface(painter->screen), place,
			     fraction_of(number, box->min, box->max), placeholder->track);
}

/* The number that was recorded `age` samples before the latest, or NAN. */
static double recorded(const struct kiosk_history *history, int age)
{
	return age < history->count ? history->numbers[history->count - 1 - age] : NAN;
}

static double graph_top(const struct row_box *box, int width)
{
	const struct kiosk_placeholder *placeholder = box->part->placeholder;
	double top = box->min;

	if (!isnan(box->max))
		return box->max;
	for (int age = 0; age < width; age++)
		if (recorded(placeholder->history, age) > top)
			top = recorded(placeholder->history, age);
	return top;
}

/* The lowest value still has one row of dots, so that it differs from having no sample. */
static void paint_graph(struct kiosk_painter *painter, const struct row_box *box,
			struct lcd_place place)
{
	const struct kiosk_placeholder *placeholder = box->part->placeholder;
	int rows_left = painter->server->rows - place.row;
	int natural = painter->on_last_line ? rows_left : 1;
	int height =
		placeholder->height == SIZE_AUTO ? natural : MIN(placeholder->height, rows_left);
	int dots = height * painter->server->cell_height - 1;
	double top = graph_top(box, place.width);

	for (int age = 0; age < place.width; age++) {
		double number = recorded(placeholder->history, age);
		double fraction = fraction_of(number, box->min, top);

		if (!isnan(number) && !isnan(box->min))
			lcd_screen_draw_column(painter->screen, place.col + place.width - 1 - age,
					       place.row + height - 1,
					       1 + (int)((2 * fraction * dots + 1) / 2));
	}
	reserve_below(painter, place, height);
}

static void (*const painters[])(struct kiosk_painter *painter, const struct row_box *box,
				struct lcd_place place) = {
	[BOX_TEXT] = paint_text, [BOX_FILL] = paint_fill, [BOX_ICON] = paint_icon,
	[BOX_BIG] = paint_big,	 [BOX_BAR] = paint_bar,	  [BOX_GRAPH] = paint_graph,
};

int paint_lines(struct lcd_screen *screen, const struct lcd_server *server,
		const struct row_content *lines, int count, const struct lcd_text_style *style)
{
	struct kiosk_painter painter = { .screen = screen, .server = server, .style = style };
	struct kiosk_row *row = &painter.row;

	for (int i = 0; i < server->rows; i++)
		painter.unused[i] = (struct lcd_place){ .row = i, .width = server->cols };
	for (int i = 0, y = 0; i < count; i++, y += painter.rows_used) {
		painter.on_last_line = i == count - 1;
		painter.rows_allowed = server->rows - y - (count - 1 - i);
		painter.rows_used = 1;
		row_arrange(row, &lines[i], painter.unused[y], style->align,
			    lcd_screen_big_digit_rows(server) > 0);
		for (const struct row_box *box = row->boxes; box < row->boxes + row->count; box++)
			if (box->width > 0)
				painters[box->kind](&painter, box,
						    (struct lcd_place){ box->col, y, box->width });
	}
	return lcd_screen_finish(screen);
}

/* Returns how many of the rows it has used. */
static int paint_wrapped(struct lcd_screen *screen, struct lcd_place place, int height,
			 const struct lcd_cells *cells)
{
	static const struct lcd_text_style style = { LCD_ALIGN_LEFT, LCD_SCROLL_WRAP,
						     LCD_SPEED_NORMAL };
	struct lcd_surface *surface = lcd_screen_surface(screen);
	int used = lcd_draw_wrapped(surface, place, height, cells->at, cells->count, &style);

	if (used < 0)
		lcd_draw_text(surface, place, cells->at, cells->count, &style);
	return MAX(used, 1);
}

int paint_report(struct lcd_screen *screen, const char *heading, bool may_cut, const char *text)
{
	int rows = lcd_screen_surface(screen)->rows;
	struct lcd_place place = { .width = lcd_screen_surface(screen)->cols };
	struct lcd_cells cells = { 0 };

	lcd_cells_append_string(&cells, heading);
	if (rows > 1) {
		cells.count = may_cut ? MIN(cells.count, place.width) : cells.count;
		place.row = paint_wrapped(screen, place, rows / 2, &cells);
		cells.count = 0;
	} else if (*text) {
		lcd_cells_append_string(&cells, " - ");
	}
	lcd_cells_append_string(&cells, text);
	paint_wrapped(screen, place, rows - place.row, &cells);
	return lcd_screen_finish(screen);
}

int paint_question(struct lcd_screen *screen, const char *question, const char *answer)
{
	static const struct lcd_text_style at_the_end = { .align = LCD_ALIGN_RIGHT };
	struct lcd_surface *surface = lcd_screen_surface(screen);
	struct lcd_place place = { .width = surface->cols };
	struct lcd_cells cells = { 0 };
	int used = 0;

	lcd_cells_append_string(&cells, question);
	if (surface->rows == 1)
		place.width -= lcd_cells_measure(answer) + 1;
	if (place.width > 0)
		used = paint_wrapped(screen, place, MAX(surface->rows - 1, 1), &cells);
	cells.count = 0;
	lcd_cells_append_string(&cells, answer);
	lcd_draw_text(surface, (struct lcd_place){ 0, MIN(used, surface->rows - 1), surface->cols },
		      cells.at, cells.count, &at_the_end);
	return lcd_screen_finish(screen);
}
