/* paint.c - draws lines on a screen, from the values that their sources have now. */
#include "clients/glyphkiosk/paint.h"

#include <math.h>

#include "clients/glyphkiosk/row.h"

struct painter {
	struct lcd_screen *screen;
	const struct lcd_server *server;
	const struct lcd_text_style *style;
	bool on_last_line;
	struct row row;
	struct lcd_place room[LCD_SERVER_SIZE_MAX]; /* what is still free of each row */
};

/* Takes the columns of `top` out of the rows below it, as far as a box of that height reaches. */
static void hang(struct painter *painter, struct lcd_place top, int height)
{
	for (int row = top.row + 1; row < top.row + height && top.width > 0; row++) {
		struct lcd_place *room = &painter->room[row];
		int end = room->col + room->width;
		int left = CLAMP(top.col - room->col, 0, room->width);
		int right = CLAMP(end - (top.col + top.width), 0, room->width);

		room->width = MAX(left, right);
		if (right > left)
			room->col = end - right;
	}
}

static void paint_character(struct painter *painter, int col, int row, uint32_t code_point)
{
	lcd_screen_draw_text(painter->screen, (struct lcd_place){ col, row, 1 }, &code_point, 1,
			     painter->style);
}

static void paint_text(struct painter *painter, const struct box *box, struct lcd_place place)
{
	struct lcd_text_style style = *painter->style;

	style.align = LCD_ALIGN_LEFT;
	lcd_screen_draw_text(painter->screen, place, painter->row.cells.at + box->start, box->count,
			     &style);
}

static void paint_fill(struct painter *painter, const struct box *box, struct lcd_place place)
{
	struct lcd_cells cells = { 0 };

	if (box->piece->filler == ' ')
		return;
	lcd_cells_repeat(&cells, box->piece->filler, place.width);
	lcd_screen_draw_text(painter->screen, place, cells.at, cells.count, painter->style);
}

static void paint_icon(struct painter *painter, const struct box *box, struct lcd_place place)
{
	const struct icon *icon = box->piece->icon;

	if (place.width < icon->width)
		return;
	if (icon->stand_in && !painter->server->is_glyphd)
		paint_character(painter, place.col, place.row, (uint32_t)icon->stand_in);
	else
		lcd_screen_draw_icon(painter->screen, place.col, place.row, icon->name);
}

/* Other characters keep their size, and stand on the digits' base line. */
static void paint_big(struct painter *painter, const struct box *box, struct lcd_place place)
{
	const uint32_t *cells = painter->row.cells.at + box->start;
	int height = lcd_screen_big_digit_rows(painter->server);
	int col = place.col;

	for (int i = 0; i < box->count; i++) {
		if (big_digit_of(cells[i]) >= 0)
			lcd_screen_draw_big_digit(painter->screen, col, big_digit_of(cells[i]));
		else
			paint_character(painter, col, height - 1, cells[i]);
		col += big_width_of(cells[i]);
	}
	hang(painter, place, height);
}

/* Where the number lies between the two, from 0 to 1; 0 for NAN. */
static double fraction_of(double number, double min, double max)
{
	if (!(number > min))
		return 0;
	return number < max ? (number - min) / (max - min) : 1;
}

static void paint_bar(struct painter *painter, const struct box *box, struct lcd_place place)
{
	struct field *field = box->piece->field;
	struct value value = field_value(field);
	double number = value.state == VALUE_KNOWN ? value.number : NAN;

	if (value.state == VALUE_FAILED)
		paint_text(painter, box, place);
	else
		lcd_screen_draw_bar(painter->screen, place,
				    fraction_of(number, field->min, field->max), field->track);
}

/* The number that was recorded `age` samples before the latest, or NAN. */
static double recorded(const struct history *history, int age)
{
	return age < history->count ? history->numbers[history->count - 1 - age] : NAN;
}

static double graph_top(const struct field *field, int width)
{
	double top = field->min;

	if (!isnan(field->max))
		return field->max;
	for (int age = 0; age < width; age++)
		if (recorded(field->history, age) > top)
			top = recorded(field->history, age);
	return top;
}

/* The lowest row of dots is the axis, which shows where the graph is even while it is empty. */
static void paint_graph(struct painter *painter, const struct box *box, struct lcd_place place)
{
	const struct field *field = box->piece->field;
	int rows_left = painter->server->rows - place.row;
	int natural = painter->on_last_line ? rows_left : 1;
	int height = field->height == SIZE_AUTO ? natural : MIN(field->height, rows_left);
	int dots = height * painter->server->cell_height - 1;
	double top = graph_top(field, place.width);

	for (int age = 0; age < place.width; age++) {
		double fraction = fraction_of(recorded(field->history, age), field->min, top);

		lcd_screen_draw_column(painter->screen, place.col + place.width - 1 - age,
				       place.row + height - 1,
				       1 + (int)((2 * fraction * dots + 1) / 2));
	}
	hang(painter, place, height);
}

static void (*const painters[])(struct painter *painter, const struct box *box,
				struct lcd_place place) = {
	[BOX_TEXT] = paint_text, [BOX_FILL] = paint_fill, [BOX_ICON] = paint_icon,
	[BOX_BIG] = paint_big,	 [BOX_BAR] = paint_bar,	  [BOX_GRAPH] = paint_graph,
};

int paint(struct lcd_screen *screen, const struct lcd_server *server,
	  const struct template_line *lines, int count, const struct lcd_text_style *style)
{
	struct painter painter = { .screen = screen, .server = server, .style = style };
	struct row *row = &painter.row;

	for (int i = 0; i < server->rows; i++)
		painter.room[i] = (struct lcd_place){ .row = i, .width = server->cols };
	for (int i = 0; i < count; i++) {
		painter.on_last_line = i == count - 1;
		row_arrange(row, &lines[i], painter.room[i], style->align,
			    lcd_screen_big_digit_rows(server) > 0);
		for (const struct box *box = row->boxes; box < row->boxes + row->count; box++)
			if (box->width > 0)
				painters[box->kind](&painter, box,
						    (struct lcd_place){ box->col, i, box->width });
	}
	return lcd_screen_finish(screen);
}
