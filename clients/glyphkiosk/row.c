/* row.c - turns a line and its sources' values into boxes that fit a row. */
#include "clients/glyphkiosk/row.h"

/* One long value must leave cells for the rest of its line. */
#define VALUE_CELLS_MAX (LCD_CELLS_MAX / 2)

struct builder {
	struct row *row;
	bool big_digits;
	struct box *run; /* the box that further text would join, or NULL */
};

int big_digit_of(uint32_t code_point)
{
	if (code_point == ':')
		return LCD_BIG_COLON;
	return code_point >= '0' && code_point <= '9' ? (int)(code_point - '0') : -1;
}

int big_width_of(uint32_t code_point)
{
	int digit = big_digit_of(code_point);

	return digit < 0 || digit == LCD_BIG_COLON ? 1 : LCD_BIG_DIGIT_WIDTH;
}

static struct box *add_box(struct builder *builder, enum box_kind kind, const struct piece *piece)
{
	struct row *row = builder->row;
	struct box *box = &row->boxes[row->count++];

	*box = (struct box){ .kind = kind, .piece = piece, .start = row->cells.count };
	builder->run = NULL;
	return box;
}

/* Gives the box the cells that were added since it began. */
static void take_cells(const struct builder *builder, struct box *box)
{
	box->width = box->count = builder->row->cells.count - box->start;
}

static struct box *open_run(struct builder *builder, const struct piece *piece)
{
	if (!builder->run)
		builder->run = add_box(builder, BOX_TEXT, piece);
	return builder->run;
}

/* The value as text, unpadded; nothing while it is pending. */
static void write_value(struct lcd_cells *cells, struct field *field)
{
	struct value value = field_value(field);
	char number[NUMBER_TEXT_SIZE];

	if (value.state == VALUE_FAILED) {
		lcd_cells_append_string(cells, field->missing);
	} else if (value.text) {
		lcd_cells_append(cells, value.text, value.length);
	} else if (value.state == VALUE_KNOWN) {
		value_format(number, value.number, field->unit, field->decimals);
		lcd_cells_append_string(cells, number);
	}
	cells->count = MIN(cells->count, VALUE_CELLS_MAX);
}

static void copy_cells(struct lcd_cells *to, const struct lcd_cells *from)
{
	for (int i = 0; i < from->count; i++)
		lcd_cells_repeat(to, from->at[i], 1);
}

/* Text with a width of its own scrolls within it. A number is never cut. */
static void add_plain_value(struct builder *builder, const struct piece *piece,
			    const struct lcd_cells *text)
{
	const struct field *field = piece->field;
	struct lcd_cells *cells = &builder->row->cells;
	int width = field->width == SIZE_AUTO ? value_width(field->unit, field->decimals)
					      : field->width;
	bool confined = field->unit == UNIT_TEXT && width > 0 && text->count > width;
	struct box *box = confined ? add_box(builder, BOX_TEXT, piece) : open_run(builder, piece);
	int spare = MAX(width - text->count, 0);
	int before = lcd_align_offset(field->align, spare);

	lcd_cells_repeat(cells, ' ', before);
	copy_cells(cells, text);
	lcd_cells_repeat(cells, ' ', spare - before);
	take_cells(builder, box);
	if (confined)
		box->width = width;
}

static void add_big_value(struct builder *builder, const struct piece *piece,
			  const struct lcd_cells *text)
{
	struct box *box = add_box(builder, BOX_BIG, piece);

	copy_cells(&builder->row->cells, text);
	take_cells(builder, box);
	box->width = 0;
	for (int i = 0; i < box->count; i++)
		box->width += big_width_of(text->at[i]);
}

/* A bar whose source has failed gives its place to the text that says so. */
static void add_gauge(struct builder *builder, const struct piece *piece)
{
	struct field *field = piece->field;
	struct box *box = add_box(builder, field->form == FORM_BAR ? BOX_BAR : BOX_GRAPH, piece);

	if (field->form == FORM_BAR && field_value(field).state == VALUE_FAILED)
		box->count = lcd_cells_append_string(&builder->row->cells, field->missing);
	box->stretches = field->width <= 0;
	box->width = MAX(field->width, 0);
}

static void add_field(struct builder *builder, const struct piece *piece)
{
	struct field *field = piece->field;
	struct lcd_cells text = { 0 };

	if (field->form == FORM_BAR || field->form == FORM_GRAPH) {
		add_gauge(builder, piece);
		return;
	}
	write_value(&text, field);
	if (field->form == FORM_BIG && builder->big_digits &&
	    field_value(field).state != VALUE_FAILED)
		add_big_value(builder, piece, &text);
	else
		add_plain_value(builder, piece, &text);
}

static void add_piece(struct builder *builder, const struct piece *piece, bool is_outermost)
{
	struct box *box;

	switch (piece->kind) {
	case PIECE_TEXT:
		box = open_run(builder, piece);
		lcd_cells_append_string(&builder->row->cells, piece->text);
		take_cells(builder, box);
		break;
	case PIECE_FILL:
		box = add_box(builder, BOX_FILL, piece);
		box->stretches = true;
		box->width = !is_outermost;
		break;
	case PIECE_ICON:
		add_box(builder, BOX_ICON, piece)->width = piece->icon->width;
		break;
	case PIECE_FIELD:
		add_field(builder, piece);
		break;
	}
}

/* Returns the width that the boxes want. */
static int build(struct row *row, const struct template_line *line, bool big_digits)
{
	struct builder builder = { .row = row, .big_digits = big_digits };
	int width = 0;

	row->count = 0;
	row->cells.count = 0;
	for (int i = 0; i < line->count; i++)
		add_piece(&builder, &line->pieces[i], i == 0 || i == line->count - 1);
	for (int i = 0; i < row->count; i++)
		width += row->boxes[i].width;
	return width;
}

static void take_from_text(struct row *row, int shortage)
{
	for (; shortage > 0; shortage--) {
		struct box *widest = NULL;

		for (struct box *box = row->boxes; box < row->boxes + row->count; box++)
			if (box->kind == BOX_TEXT && box->width > (widest ? widest->width : 0))
				widest = box;
		if (!widest)
			return;
		widest->width--;
	}
}

/* Shares the cells among the gauges, or the fills, that stretch. Returns how many are left. */
static int share_out(struct row *row, int spare, bool to_fills)
{
	int takers = 0;

	for (struct box *box = row->boxes; box < row->boxes + row->count; box++)
		takers += box->stretches && (box->kind == BOX_FILL) == to_fills;
	for (struct box *box = row->boxes; takers > 0; box++) {
		if (box->stretches && (box->kind == BOX_FILL) == to_fills) {
			int share = spare / takers--;

			box->width += share;
			spare -= share;
		}
	}
	return spare;
}

/* The blanks that part a scrolling text from its neighbours must stand still. */
static void keep_margins(const struct row *row, struct box *box)
{
	const uint32_t *cells = row->cells.at;

	for (; box->width > 1 && cells[box->start] == ' '; box->start++, box->col++) {
		box->width--;
		box->count--;
	}
	for (; box->width > 1 && cells[box->start + box->count - 1] == ' '; box->count--)
		box->width--;
}

void row_arrange(struct row *row, const struct template_line *line, struct lcd_place place,
		 enum lcd_align align, bool big_digits)
{
	int spare = place.width - build(row, line, big_digits);
	int end = place.col + place.width;
	int col = place.col;

	if (spare < 0 && big_digits)
		spare = place.width - build(row, line, false);
	if (spare < 0)
		take_from_text(row, -spare);
	else
		col += lcd_align_offset(align, share_out(row, share_out(row, spare, false), true));

	for (struct box *box = row->boxes; box < row->boxes + row->count; box++) {
		box->col = col;
		box->width = MIN(box->width, end - col);
		col += box->width;
		if (box->kind == BOX_TEXT && box->count > box->width)
			keep_margins(row, box);
	}
}
