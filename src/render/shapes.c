/* shapes.c - titles, bars and big digits. */
#include "render/shapes.h"

#include <string.h>

#include "model/widget.h"
#include "render/icons.h"

#define FULL_ROW   0x1f
#define FULL_BLOCK 0x2588
#define MIDDLE_DOT 0x00b7

/* "## Title ##" */
#define TITLE_WIDTH_MIN 8
#define TITLE_TEXT_COL	4
#define TITLE_MARGINS	6
#define TITLE_SPEED_MAX 10

void paint_title(struct painter *painter, const struct painter_box *box, struct label text,
		 struct scroll *scroll)
{
	int title_speed = painter->settings->title_speed;
	int64_t width = box->x.extent;
	int64_t room = width - TITLE_MARGINS;
	struct canvas_cell block = icon_cell(ICON_BLOCK);
	/* As in LCDd, it waits at each end for as many steps as it shows cells. */
	struct scroll_path path = {
		.mode = SCROLL_MODE_BOUNCE,
		.speed = title_speed ? MAX(TITLE_SPEED_MAX - title_speed, 1) : 0,
		.distance = (int64_t)text.length - room,
		.window = room,
		.dwell = (int)CLAMP(room, 0, CANVAS_MAX_COLS),
	};

	if (width < TITLE_WIDTH_MIN)
		return;
	text = label_part(text, (size_t)painter_scroll(painter, scroll, path), (size_t)room);
	paint_run(painter, box, 1, 2, 1, block);
	paint_label(painter, box, TITLE_TEXT_COL, 1, text);
	paint_run(painter, box, TITLE_TEXT_COL + (int64_t)text.length + 1, width, 1, block);
}

/* A cell with the dots of `mask` lit in rows `first` to `last`. */
static struct canvas_cell filled(enum cell_kind kind, char stand_in, uint8_t mask, int first,
				 int last)
{
	struct canvas_cell cell = { .kind = kind, .stand_in = (uint8_t)stand_in };

	for (int row = first; row <= last; row++)
		cell.bitmap.rows[row] = mask;
	if (mask == FULL_ROW && first == 0 && last == CELL_HEIGHT - 1)
		cell.code_point = FULL_BLOCK;
	return cell;
}

static struct canvas_cell hbar_cell(int pixels)
{
	return filled(CELL_BAR, '-', FULL_ROW & ~(FULL_ROW >> pixels), 0, CELL_HEIGHT - 1);
}

static struct canvas_cell vbar_cell(int pixels)
{
	return filled(CELL_BAR, '|', FULL_ROW, CELL_HEIGHT - pixels, CELL_HEIGHT - 1);
}

void paint_hbar(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		int64_t pixels)
{
	int64_t tip = col + pixels / CELL_WIDTH;

	paint_run(painter, box, col, tip - 1, row, hbar_cell(CELL_WIDTH));
	if (pixels % CELL_WIDTH > 0)
		paint_cell(painter, box, tip, row, hbar_cell((int)(pixels % CELL_WIDTH)));
}

void paint_vbar(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		int64_t pixels)
{
	for (int64_t at = MIN(row, span_last_shown(&box->y)); at >= span_first_shown(&box->y);
	     at--) {
		int64_t left = pixels - (row - at) * CELL_HEIGHT;

		if (left > 0)
			paint_cell(painter, box, col, at, vbar_cell((int)MIN(left, CELL_HEIGHT)));
	}
}

void paint_gauge(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		 int64_t width, int promille, struct label begin, struct label end)
{
	int64_t inner = width - (int64_t)(begin.length + end.length);

	if (inner >= 2) {
		paint_label(painter, box, col, row, begin);
		col += (int64_t)begin.length;
		paint_label(painter, box, col + inner, row, end);
		width = inner;
	}
	paint_hbar(painter, box, col, row, width * CELL_WIDTH * CLAMP(promille, 0, 1000) / 1000);
}

/*
 * Seven-segment digits, which need five glyphs at most and leave a gap between
 * neighbours. '[' and ']' are the upright strokes; '^', '_' and '=' are bars at
 * the top, the bottom and both; ':' is a dot.
 */
static const char tall_digits[4][(BIG_COLON + 1) * 4] = {
	"[^]   ]  ^]  ^] [ ] [^  [^   ^] [^] [^]    ",
	"[ ]   ]  _]  _] [_] [_  [_    ] [_] [_] :  ",
	"[ ]   ] [     ]   ]   ] [ ]   ] [ ]   ] :  ",
	"[_]   ] [_   _]   ]  _] [_]   ] [_]  _]    ",
};

static const char short_digits[2][(BIG_COLON + 1) * 4] = {
	"[^]   ]  =]  =] [_] [=  [=   ^] [=] [=] .  ",
	"[_]   ] [_   _]   ]  _] [_]   ] [_]  _] .  ",
};

static struct canvas_cell stroke_cell(char stroke, int thickness)
{
	struct canvas_cell cell = filled(CELL_BIG_DIGIT, '-', FULL_ROW, 0, thickness - 1);

	switch (stroke) {
	case '[':
		return filled(CELL_BIG_DIGIT, '|', 0x07, 0, CELL_HEIGHT - 1);
	case ']':
		return filled(CELL_BIG_DIGIT, '|', 0x1c, 0, CELL_HEIGHT - 1);
	case '^':
		return cell;
	case '_':
		return filled(CELL_BIG_DIGIT, '_', FULL_ROW, CELL_HEIGHT - thickness,
			      CELL_HEIGHT - 1);
	case '=':
		memset(&cell.bitmap.rows[CELL_HEIGHT - thickness], FULL_ROW, (size_t)thickness);
		cell.stand_in = '=';
		return cell;
	case ':':
		return filled(CELL_BIG_DIGIT, '.', 0x0e, 2, 4);
	case '.':
		return cell_character(MIDDLE_DOT);
	default:
		return cell_character(' ');
	}
}

void paint_big_digit(struct painter *painter, const struct painter_box *box, int64_t col, int digit)
{
	int64_t room = MIN(box->y.extent, painter->canvas->rows);
	bool tall = room >= (int64_t)ARRAY_SIZE(tall_digits);
	int height = tall ? ARRAY_SIZE(tall_digits) : ARRAY_SIZE(short_digits);
	int width = digit == BIG_COLON ? 1 : 3;

	if (room < height || digit < 0 || digit > BIG_COLON)
		return;
	for (int y = 0; y < height; y++) {
		const char *strokes = (tall ? tall_digits : short_digits)[y] + digit * 4;

		for (int x = 0; x < width; x++)
			paint_cell(painter, box, col + x, y + 1,
				   stroke_cell(strokes[x], tall ? 3 : 2));
	}
}
