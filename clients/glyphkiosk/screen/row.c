/* row.c - turns a line and its sources' values into boxes that fit a row. */
#include "clients/glyphkiosk/screen/row.h"

/* One long value must leave cells for the rest of its line. */
#define VALUE_CELLS_MAX (LCD_CELLS_MAX / 2)

struct row_builder {
	struct kiosk_row *row;
	struct value_input input;
	bool big_digits;
	struct row_box *run; /* the box that further text would join, or NULL */
};

int row_big_digit(uint32_t code_point)
{
	if (code_point == ':')
		return LCD_BIG_COLON;
	return code_point >= '0' && code_point <= '9' ? (int)(code_point - '0') : -1;
}

int row_big_width(uint32_t code_point)
{
	int digit = row_big_digit(code_point);

	return digit < 0 || digit == LCD_BIG_COLON ? 1 : LCD_BIG_DIGIT_WIDTH;
}

static struct row_box *add_box(struct row_builder *builder, enum row_box_kind kind,
			       const struct template_part *part)
{
	struct kiosk_row *row = builder->row;
	struct row_box *box = &row->boxes[row->count++];

	*box = (struct row_box){ .kind = kind, .part = part, .start = row->cells.count };
	builder->run = NULL;
	return box;
}

/* Gives the box the cells that were added since it began. */
static void take_cells(const struct row_builder *builder, struct row_box *box)
{
	box->width = box->count = builder->row->cells.count - box->start;
}

static struct row_box *open_run(struct row_builder *builder, const struct template_part *part)
{
	if (!builder->run)
		builder->run = add_box(builder, BOX_TEXT, part);
	return builder->run;
}

/* The value as text, unpadded; nothing while it is pending. */
static void write_value(struct lcd_cells *cells, const struct kiosk_placeholder *placeholder,
			struct kiosk_value value)
{
	char number[NUMBER_TEXT_SIZE];

	if (value.state == VALUE_FAILED) {
		lcd_cells_append_string(cells, placeholder->missing);
	} else if (value.text) {
		lcd_cells_append(cells, value.text, value.length);
	} else if (value.state == VALUE_KNOWN) {
		format_number(number, value.number, placeholder->unit, placeholder->decimals,
			      &placeholder->style);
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
static void add_plain_value(struct row_builder *builder, const struct template_part *part,
			    const struct lcd_cells *text)
{
	const struct kiosk_placeholder *placeholder = part->placeholder;
	struct lcd_cells *cells = &builder->row->cells;
	int width = placeholder->width == SIZE_AUTO
			    ? format_width(placeholder->unit, placeholder->decimals,
					   &placeholder->style)
			    : placeholder->width;
	bool scrolls = placeholder->unit == UNIT_TEXT && width > 0 && text->count > width;
	struct row_box *box = scrolls ? add_box(builder, BOX_TEXT, part) : open_run(builder, part);
	int spare = MAX(width - text->count, 0);
	int before = lcd_align_offset(placeholder->align, spare);

	lcd_cells_repeat(cells, ' ', before);
	copy_cells(cells, text);
	lcd_cells_repeat(cells, ' ', spare - before);
	take_cells(builder, box);
	if (scrolls)
		box->width = width;
}

static void add_big_value(struct row_builder *builder, const struct template_part *part,
			  const struct lcd_cells *text)
{
	struct row_box *box = add_box(builder, BOX_BIG, part);

	copy_cells(&builder->row->cells, text);
	take_cells(builder, box);
	box->width = 0;
	for (int i = 0; i < box->count; i++)
		box->width += row_big_width(text->at[i]);
}

/* A bar whose source has failed is replaced by the Missing text. */
static void add_gauge(struct row_builder *builder, const struct template_part *part,
		      struct kiosk_value value)
{
	const struct kiosk_placeholder *placeholder = part->placeholder;
	struct row_box *box =
		add_box(builder, placeholder->form == FORM_BAR ? BOX_BAR : BOX_GRAPH, part);
	enum kiosk_value_state limits =
		value_limits(placeholder, builder->input, &box->min, &box->max);

	if (value.state == VALUE_KNOWN)
		value.state = limits;
	box->value = value;
	if (placeholder->form == FORM_BAR && value.state == VALUE_FAILED)
		box->count = lcd_cells_append_string(&builder->row->cells, placeholder->missing);
	box->stretches = placeholder->width <= 0;
	box->width = MAX(placeholder->width, 0);
}

static void add_icon(struct row_builder *builder, const struct template_part *part,
		     const struct kiosk_icon *icon)
{
	struct row_box *box = add_box(builder, BOX_ICON, part);

	box->icon = icon;
	box->width = icon->width;
}

static void add_placeholder(struct row_builder *builder, const struct template_part *part)
{
	struct kiosk_placeholder *placeholder = part->placeholder;
	struct kiosk_value value = value_get(placeholder, builder->input);
	struct lcd_cells text = { 0 };

	if (placeholder->form == FORM_BAR || placeholder->form == FORM_GRAPH) {
		add_gauge(builder, part, value);
		return;
	}
	write_value(&text, placeholder, value);
	if (value.icon)
		add_icon(builder, part, value.icon);
	else if (placeholder->form == FORM_BIG && builder->big_digits &&
		 value.state != VALUE_FAILED)
		add_big_value(builder, part, &text);
	else
		add_plain_value(builder, part, &text);
}

static void add_part(struct row_builder *builder, const struct template_part *part,
		     bool is_outermost)
{
	struct row_box *box;

	switch (part->kind) {
	case PART_TEXT:
		box = open_run(builder, part);
		lcd_cells_append_string(&builder->row->cells, part->text);
		take_cells(builder, box);
		break;
	case PART_FILL:
		box = add_box(builder, BOX_FILL, part);
		box->stretches = true;
		box->width = !is_outermost;
		break;
	case PART_ICON:
		add_icon(builder, part, part->icon);
		break;
	case PART_VALUE:
		add_placeholder(builder, part);
		break;
	}
}

/* Returns the width that the boxes want. */
static int build(struct kiosk_row *row, const struct row_content *content, bool big_digits)
{
	const struct template_line *line = content->line;
	struct row_builder builder = { .row = row,
				       .input = content->input,
				       .big_digits = big_digits };
	int width = 0;

	row->count = 0;
	row->cells.count = 0;
	for (int i = 0; i < line->count; i++)
		add_part(&builder, &line->parts[i], i == 0 || i == line->count - 1);
	for (int i = 0; i < row->count; i++)
		width += row->boxes[i].width;
	return width;
}

static void shrink_text(struct kiosk_row *row, int shortage)
{
	for (; shortage > 0; shortage--) {
		struct row_box *widest = NULL;

		for (struct row_box *box = row->boxes; box < row->boxes + row->count; box++)
			if (box->kind == BOX_TEXT && box->width > (widest ? widest->width : 0))
				widest = box;
		if (!widest)
			return;
		widest->width--;
	}
}

/* Shares the cells among the gauges, or the fills, that stretch. Returns how many are left. */
static int distribute(struct kiosk_row *row, int spare, bool to_fills)
{
	int takers = 0;

	for (struct row_box *box = row->boxes; box < row->boxes + row->count; box++)
		takers += box->stretches && (box->kind == BOX_FILL) == to_fills;
	for (struct row_box *box = row->boxes; takers > 0; box++) {
		if (box->stretches && (box->kind == BOX_FILL) == to_fills) {
			int share = spare / takers--;

			box->width += share;
			spare -= share;
		}
	}
	return spare;
}

/* The blanks between a scrolling text and its neighbours do not scroll. */
static void keep_margins(const struct kiosk_row *row, struct row_box *box)
{
	const uint32_t *cells = row->cells.at;

	for (; box->width > 1 && cells[box->start] == ' '; box->start++, box->col++) {
		box->width--;
		box->count--;
	}
	for (; box->width > 1 && cells[box->start + box->count - 1] == ' '; box->count--)
		box->width--;
}

void row_arrange(struct kiosk_row *row, const struct row_content *content, struct lcd_place place,
		 enum lcd_align align, bool big_digits)
{
	int spare = place.width - build(row, content, big_digits);
	int end = place.col + place.width;
	int col = place.col;

	if (spare < 0 && big_digits)
		spare = place.width - build(row, content, false);
	if (spare < 0)
		shrink_text(row, -spare);
	else
		col += lcd_align_offset(align,
					distribute(row, distribute(row, spare, false), true));

	for (struct row_box *box = row->boxes; box < row->boxes + row->count; box++) {
		box->col = col;
		box->width = MIN(box->width, end - col);
		col += box->width;
		if (box->kind == BOX_TEXT && box->count > box->width)
			keep_margins(row, box);
	}
}
