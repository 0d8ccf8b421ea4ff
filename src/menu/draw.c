/* draw.c - what the open list or editor looks like. */
#include "menu/internal.h"
#include "menu/letters.h"
#include "menu/menu.h"
#include "render/icons.h"
#include "render/shapes.h"

/* Frames a step for a selected entry that is too long for its row. */
#define ENTRY_SCROLL_SPEED 3

#define ELLIPSIS "..."

static void use_glyphs_of(struct painter *painter, const struct item *item)
{
	painter->glyphs = item->tree->owner ? &item->tree->owner->glyphs : NULL;
}

static struct label number_label(struct painter_caption *caption, int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", number);
	return caption_decode(caption, text);
}

static uint32_t letter_or_mask(const struct item *item, const char *letter,
			       struct text_decoder decoder)
{
	return item->password_char.length ? item->password_char.cells[0]
					  : letters_cell(letter, decoder);
}

/* As much of the end of an alpha's or an ip's value as a caption holds. */
static struct label string_label(struct painter_caption *caption, const struct item *item,
				 struct text_decoder setting)
{
	struct text_decoder decoder = letters_decoder(item->string, "", setting);
	size_t count = letters_count(item->string, decoder);
	struct label label = { caption->cells, MIN(count, ARRAY_SIZE(caption->cells)) };
	const char *letter =
		item->string + letters_offset(item->string, count - label.length, decoder);

	for (size_t i = 0; i < label.length; i++, letter += letters_first(letter, decoder))
		label.cells[i] = letter_or_mask(item, letter, decoder);
	return label;
}

static struct label value_label(struct painter_caption *caption, const struct menu *menu,
				const struct item *item)
{
	if (item->type == ITEM_RING)
		return item_ring_string(item);
	if (item->type == ITEM_SLIDER || item->type == ITEM_NUMERIC)
		return number_label(caption, item->value);
	if (item->string)
		return string_label(caption, item, model_decoder(menu->model, item->tree->owner));
	return (struct label){ 0 };
}

/* Fills a row's first `room` cells. A long text scrolls while it is selected. */
static void draw_text(struct menu *menu, struct painter *painter, const struct painter_box *row,
		      const struct item *item, struct label text, int64_t room)
{
	int offset = item == menu->selected ? painter_bounce(painter, &menu->entry_scroll,
							     ENTRY_SCROLL_SPEED, text, room)
					    : 0;

	paint_label(painter, row, 1, 1, label_part(text, (size_t)offset, (size_t)MAX(room, 0)));
}

/* The label, and at the right the value, or as much of its end as there is room for. */
static void draw_with_value(struct menu *menu, struct painter *painter,
			    const struct painter_box *row, const struct item *item)
{
	struct painter_caption value_cells, dots_cells;
	struct label value = value_label(&value_cells, menu, item);
	struct label dots = caption_decode(&dots_cells, ELLIPSIS);
	int64_t room = row->x.extent;
	int64_t spare = room - (int64_t)item->text.length - 1;
	int64_t length = (int64_t)value.length;

	/* A ring is changed in the list itself, so its value must be seen there. */
	if (length > spare && item->type == ITEM_RING && item == menu->selected) {
		draw_text(menu, painter, row, item, value, room);
		return;
	}
	draw_text(menu, painter, row, item, item->text, room);
	if (length <= spare) {
		paint_label(painter, row, room - length + 1, 1, value);
	} else if (spare > (int64_t)dots.length) {
		paint_label(painter, row, room - spare + 1, 1,
			    label_part(value, (size_t)(length - spare), (size_t)spare));
		paint_label(painter, row, room - spare + 1, 1, dots);
	}
}

static void draw_entry(struct menu *menu, struct painter *painter, const struct item *item,
		       int line)
{
	struct painter_box panel = painter_box(painter);
	struct painter_box row = {
		.x = span_within(&panel.x, 2, panel.x.extent - 1),
		.y = span_within(&panel.y, line, line),
	};
	int64_t room = row.x.extent;

	use_glyphs_of(painter, item);
	if (item == menu->selected)
		paint_cell(painter, &panel, 1, line, cell_character('>'));
	if (item->type == ITEM_CHECKBOX) {
		draw_text(menu, painter, &row, item, item->text, room - 1);
		paint_cell(painter, &row, room, 1, icon_cell(ICON_CHECKBOX_OFF + item->value));
	} else if (item->type == ITEM_MENU) {
		draw_text(menu, painter, &row, item, item->text, room - 2);
		paint_cell(painter, &row, MIN((int64_t)item->text.length + 2, room), 1,
			   cell_character('>'));
	} else {
		draw_with_value(menu, painter, &row, item);
	}
}

/* Moves the list no more than it takes to show the selection. Returns its number of lines. */
static int scroll_list(struct menu *menu, int rows)
{
	int lines = 1;
	int selected_line = 0;

	for (const struct item *item = NULL; (item = item_shown_after(menu->open, item, true));
	     lines++)
		if (item == menu->selected)
			selected_line = lines;

	menu->first_line = MIN(menu->first_line, MAX(lines - rows, 0));
	menu->first_line = MIN(menu->first_line, selected_line == 1 ? 0 : selected_line);
	menu->first_line = MAX(menu->first_line, selected_line - rows + 1);
	return lines;
}

static void draw_list(struct menu *menu, struct painter *painter)
{
	struct painter_box panel = painter_box(painter);
	int rows = painter->canvas->rows;
	int lines = scroll_list(menu, rows);
	const struct item *item = NULL;

	if (menu->first_line == 0)
		paint_title(painter, &panel, menu->open->text, &menu->title_scroll);
	for (int line = 1; line < MIN(lines, menu->first_line + rows); line++) {
		item = item_shown_after(menu->open, item, true);
		if (line >= menu->first_line)
			draw_entry(menu, painter, item, line - menu->first_line + 1);
	}
	if (menu->first_line > 0)
		paint_cell(painter, &panel, panel.x.extent, 1, icon_cell(ICON_ARROW_UP));
	if (menu->first_line + rows < lines)
		paint_cell(painter, &panel, panel.x.extent, rows, icon_cell(ICON_ARROW_DOWN));
}

static int value_row(const struct painter *painter)
{
	return painter->canvas->rows / 2 + 1;
}

static void draw_slider(const struct item *item, struct painter *painter)
{
	struct painter_box panel = painter_box(painter);
	int cols = painter->canvas->cols;
	int rows = painter->canvas->rows;
	int64_t range = (int64_t)item->max - item->min;
	int promille = range > 0 ? (int)(((int64_t)item->value - item->min) * 1000 / range) : 0;
	struct label none = { 0 };

	if (rows > 1)
		paint_label(painter, &panel, 1, 1, item->text);
	if (rows <= 2) {
		paint_gauge(painter, &panel, 1, rows, cols, promille, item->min_text,
			    item->max_text);
		return;
	}
	paint_gauge(painter, &panel, 2, MIN(value_row(painter), rows - 1), cols - 2, promille, none,
		    none);
	paint_label(painter, &panel, 1, rows, item->min_text);
	paint_label(painter, &panel, cols - (int64_t)item->max_text.length + 1, rows,
		    item->max_text);
}

static void draw_edited_text(const struct editor *editor, struct painter *painter)
{
	struct painter_box panel = painter_box(painter);
	int row = value_row(painter);
	size_t room = (size_t)MAX(painter->canvas->cols - 1, 1);
	size_t first = editor->position < room ? 0 : editor->position - room + 1;
	const char *letter = editor->text + letters_offset(editor->text, first, editor->decoder);
	int cursor_col = MIN((int)(editor->position - first) + 1, painter->canvas->cols - 1);

	for (size_t i = first; *letter && i < first + room; i++) {
		bool at_cursor = i == editor->position;
		uint32_t value = at_cursor && editor->turned
					 ? letters_cell(letter, editor->decoder)
					 : letter_or_mask(editor->item, letter, editor->decoder);

		if (at_cursor && editor->blanked)
			break;
		paint_cell(painter, &panel, (int64_t)(i - first) + 2, row,
			   glyph_set_cell(painter->glyphs, value));
		letter += letters_first(letter, editor->decoder);
	}
	painter->canvas->cursor = (struct canvas_cursor){ CURSOR_BLOCK, cursor_col, row - 1 };
}

/* With no row to spare, an error takes the place of the label, or even of the value. */
static void draw_editor(const struct editor *editor, struct painter *painter)
{
	struct painter_box panel = painter_box(painter);
	int rows = painter->canvas->rows;
	int error_row = editor->error ? (rows > 2 ? rows : 1) : 0;
	struct painter_caption caption;

	if (rows > 1 && error_row != 1)
		paint_label(painter, &panel, 1, 1, editor->item->text);
	if (error_row != value_row(painter))
		draw_edited_text(editor, painter);
	if (editor->error)
		paint_label(painter, &panel, 1, error_row, caption_decode(&caption, editor->error));
}

void menu_draw(struct menu *menu, struct painter *painter)
{
	use_glyphs_of(painter, menu->open);
	if (menu->open->type == ITEM_MENU)
		draw_list(menu, painter);
	else if (menu->open->type == ITEM_SLIDER)
		draw_slider(menu->open, painter);
	else
		draw_editor(&menu->editor, painter);
}
