/* view_paint.c - draws a glass with ncurses, in as much detail as the terminal has room for. */
#include "drivers/virtual/view_paint.h"

#include <curses.h>
#include <wchar.h>

#define FULL_ROW      ((1U << CELL_WIDTH) - 1)
#define BRAILLE_BLANK 0x2800

/* Dots are drawn only if they leave this many rows for the log. */
#define LOG_ROWS 2

enum tone {
	TONE_GLASS, /* between the cells */
	TONE_CLEAR, /* a dot that is off */
	TONE_DARK,  /* a dot that is on */
	TONES,
};

/* One character of the terminal. */
struct patch {
	wchar_t character;
	enum tone ink, paper;
	attr_t attributes;
};

/* A way of drawing. Sizes across come before sizes down. */
struct style {
	int grain[2];  /* dots in a patch */
	int pitch[2];  /* dots from one cell to the next */
	int margin[2]; /* patches of bare glass around the cells */
	int extent[2]; /* dots in a cell */
	/* The patch whose first dot is at x, y, counting from the first cell. */
	struct patch (*patch_at)(const struct painting *painting, const struct style *style, int x,
				 int y);
};

enum {
	ACROSS,
	DOWN
};

/* Colours */

static short pair_of(bool lit, enum tone ink, enum tone paper)
{
	return (short)(1 + (lit * TONES + ink) * TONES + paper);
}

static short colour_of(const struct view_settings *settings, bool lit, enum tone tone)
{
	/* A yellow-green LCD, unlit and lit: in xterm's 256 colours, and in the basic eight. */
	static const short fine[2][TONES] = { { 101, 65, 233 }, { 148, 112, 233 } };
	static const short basic[2][TONES] = {
		{ COLOR_WHITE, COLOR_WHITE, COLOR_BLACK },
		{ COLOR_GREEN, COLOR_GREEN, COLOR_BLACK },
	};
	int chosen = lit ? settings->backlight : settings->background;

	if (tone == TONE_DARK)
		chosen = settings->foreground;
	if (chosen >= 0)
		return (short)chosen;
	if (COLORS == 256)
		return fine[lit][tone];
	return basic[lit][tone];
}

void paint_prepare(const struct view_settings *settings)
{
	if (!has_colors())
		return;
	start_color();
	use_default_colors();
	for (int lit = 0; lit < 2; lit++)
		for (enum tone ink = 0; ink < TONES; ink++)
			for (enum tone paper = 0; paper < TONES; paper++)
				init_pair(pair_of(lit, ink, paper), colour_of(settings, lit, ink),
					  colour_of(settings, lit, paper));
}

/* Patches */

static bool is_on_glass(const struct display_snapshot *snapshot, int col, int row)
{
	return col < snapshot->cols && row < snapshot->rows;
}

/* The cursor as it shows on a cell at this moment. */
static enum cursor_style cursor_on(const struct painting *painting, int col, int row)
{
	const struct cursor *cursor = &painting->snapshot.cursor;

	if (cursor->col != col || cursor->row != row ||
	    (cursor->style == CURSOR_BLOCK && !painting->block_lit))
		return CURSOR_OFF;
	return cursor->style;
}

static enum tone tone_at(const struct painting *painting, const struct style *style, int x, int y)
{
	const struct display_snapshot *snapshot = &painting->snapshot;
	int col = x / style->pitch[ACROSS], dot_x = x % style->pitch[ACROSS];
	int row = y / style->pitch[DOWN], dot_y = y % style->pitch[DOWN];
	enum cursor_style cursor = cursor_on(painting, col, row);
	unsigned dots;

	if (x < 0 || y < 0 || !is_on_glass(snapshot, col, row) || dot_x >= CELL_WIDTH ||
	    dot_y >= CELL_HEIGHT)
		return TONE_GLASS;
	dots = snapshot->cells[row * snapshot->cols + col].dots.rows[dot_y];
	if (cursor == CURSOR_BLOCK || (cursor == CURSOR_UNDERLINE && dot_y == CELL_HEIGHT - 1))
		dots = FULL_ROW;
	return snapshot->display_on && dots >> (CELL_WIDTH - 1 - dot_x) & 1 ? TONE_DARK
									    : TONE_CLEAR;
}

/* The darker tone is always the ink, so that the dots show without colours too. */
static struct patch half_blocks_at(const struct painting *painting, const struct style *style,
				   int x, int y)
{
	enum tone upper = tone_at(painting, style, x, y);
	enum tone lower = tone_at(painting, style, x, y + 1);
	struct patch patch = { L' ', MAX(upper, lower), MIN(upper, lower) };

	if (patch.ink != TONE_DARK && (upper == lower || !has_colors()))
		return patch;
	patch.character = upper == lower ? L'█' : upper > lower ? L'▀' : L'▄';
	return patch;
}

static struct patch braille_at(const struct painting *painting, const struct style *style, int x,
			       int y)
{
	static const uint8_t bits[4][2] = {
		{ 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 }
	};
	unsigned dots = 0;

	for (int dy = 0; dy < 4; dy++)
		for (int dx = 0; dx < 2; dx++)
			if (tone_at(painting, style, x + dx, y + dy) == TONE_DARK)
				dots |= bits[dy][dx];
	return (struct patch){ dots ? (wchar_t)(BRAILLE_BLANK + dots) : L' ', TONE_DARK,
			       TONE_GLASS };
}

static struct patch letter_at(const struct painting *painting, const struct style *style, int col,
			      int row)
{
	static const attr_t cursor_looks[] = {
		[CURSOR_OFF] = A_NORMAL,
		[CURSOR_UNDERLINE] = A_UNDERLINE,
		[CURSOR_BLOCK] = A_REVERSE,
	};
	const struct display_snapshot *snapshot = &painting->snapshot;
	struct patch patch = { L' ', TONE_DARK, TONE_GLASS };

	if (!snapshot->display_on)
		return patch;
	patch.character = (wchar_t)snapshot->cells[row * snapshot->cols + col].code_point;
	if (wcwidth(patch.character) != 1)
		patch.character = L'?';
	patch.attributes = cursor_looks[cursor_on(painting, col, row)];
	return patch;
}

/* From the finest to the plainest. */
static const struct style styles[] = {
	{ { 1, 2 }, { 6, 9 }, { 2, 1 }, { CELL_WIDTH, CELL_HEIGHT }, half_blocks_at },
	{ { 2, 4 }, { 6, 12 }, { 2, 1 }, { CELL_WIDTH, CELL_HEIGHT }, braille_at },
	{ { 1, 1 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, letter_at },
};

/* Layout */

/* The patches that the glass takes along one axis. */
static int measure(const struct painting *painting, const struct style *style, int axis)
{
	int cells = axis == ACROSS ? painting->snapshot.cols : painting->snapshot.rows;
	int dots = (cells - 1) * style->pitch[axis] + style->extent[axis];

	return howmany(dots, style->grain[axis]) + 2 * style->margin[axis];
}

/* What is left of the screen along one axis; negative if the panel does not fit. */
static int spare(const struct painting *painting, const struct style *style, int axis)
{
	int room = axis == ACROSS ? COLS : LINES - LOG_ROWS;

	return room - measure(painting, style, axis) - 2 * painting->settings.border;
}

static const struct style *choose_style(const struct painting *painting)
{
	const struct style *plainest = &styles[ARRAY_SIZE(styles) - 1];

	for (const struct style *style = styles; painting->unicode && style < plainest; style++)
		if (spare(painting, style, ACROSS) >= 0 && spare(painting, style, DOWN) >= 0)
			return style;
	return plainest;
}

static void paint_glass(const struct painting *painting, const struct style *style, int left,
			int top)
{
	for (int y = 0; y < measure(painting, style, DOWN); y++) {
		for (int x = 0; x < measure(painting, style, ACROSS); x++) {
			struct patch patch = style->patch_at(
				painting, style, (x - style->margin[ACROSS]) * style->grain[ACROSS],
				(y - style->margin[DOWN]) * style->grain[DOWN]);
			short pair = pair_of(painting->snapshot.backlight, patch.ink, patch.paper);
			cchar_t drawn;

			setcchar(&drawn, (wchar_t[]){ patch.character, L'\0' }, patch.attributes,
				 has_colors() ? pair : 0, NULL);
			mvadd_wchnstr(top + y, left + x, &drawn, 1);
		}
	}
}

static void paint_border(int left, int top, int width, int height)
{
	int right = left + width + 1, bottom = top + height + 1;

	mvhline_set(top, left + 1, WACS_HLINE, width);
	mvhline_set(bottom, left + 1, WACS_HLINE, width);
	mvvline_set(top + 1, left, WACS_VLINE, height);
	mvvline_set(top + 1, right, WACS_VLINE, height);
	mvadd_wch(top, left, WACS_ULCORNER);
	mvadd_wch(top, right, WACS_URCORNER);
	mvadd_wch(bottom, left, WACS_LLCORNER);
	mvadd_wch(bottom, right, WACS_LRCORNER);
}

int paint_panel(const struct painting *painting)
{
	const struct view_settings *settings = &painting->settings;
	const struct style *style = choose_style(painting);
	int height = measure(painting, style, DOWN);
	/* The offsets give way before the picture does. */
	int left = MAX(0, MIN(settings->left, spare(painting, style, ACROSS)));
	int top = MAX(0, MIN(settings->top, spare(painting, style, DOWN)));

	if (painting->snapshot.cols == 0)
		return 0;
	if (settings->border)
		paint_border(left, top, measure(painting, style, ACROSS), height);
	paint_glass(painting, style, left + settings->border, top + settings->border);
	return top + height + 2 * settings->border;
}
