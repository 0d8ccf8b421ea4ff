/* view_draw.c - draws the panel with ncurses, in as much detail as the terminal has room for. */
#include "drivers/virtual/view_draw.h"

#include <curses.h>
#include <wchar.h>

#include "base/macros.h"

#define FULL_ROW      ((1U << CELL_WIDTH) - 1)
#define BRAILLE_BLANK 0x2800

#define XTERM_CUBE	 16
#define XTERM_FIRST_GREY 232
#define XTERM_GREYS	 24
#define XTERM_NEAR_BLACK 233

/* Dots are drawn only if they leave this many rows for the log. */
#define LOG_ROWS 2

enum view_shade {
	SHADE_BACKGROUND, /* between the cells */
	SHADE_DOT_OFF,
	SHADE_DOT_ON,
	SHADES,
};

/* One character of the terminal. */
struct view_tile {
	wchar_t character;
	enum view_shade fg, bg;
	attr_t attributes;
};

/* A level of detail. Each pair is indexed by AXIS_X and AXIS_Y. */
struct view_style {
	int tile_dots[2]; /* dots in a tile */
	int pitch[2];	  /* dots from one cell to the next */
	int margin[2];	  /* tiles of background around the cells */
	int cell_dots[2]; /* dots in a cell */
	/* The tile whose first dot is at x, y, counting from the first cell. */
	struct view_tile (*tile_at)(const struct view_frame *frame, const struct view_style *style,
				    int x, int y);
};

enum {
	AXIS_X,
	AXIS_Y
};

/* Colours */

static short pair_of(enum view_shade fg, enum view_shade bg)
{
	return (short)(1 + fg * SHADES + bg);
}

/* One channel of the background or of a dot that is off, between its unlit and lit values. */
static int channel_of(const struct display_snapshot *snapshot, enum view_shade shade,
		      enum color_channel channel)
{
	static const color_t unlit[] = { COLOR_RGB(0x87875f), COLOR_RGB(0x5f875f) };
	static const color_t yellow_green[] = { COLOR_RGB(0xafd700), COLOR_RGB(0x87d700) };
	int from = (int)color_channel(unlit[shade], channel);
	int to = (int)color_channel(yellow_green[shade], channel);

	/* Some white is mixed in, or dark dots could not be read on blue. */
	if (snapshot->color != COLOR_DEFAULT)
		to = 95 + (int)color_channel(snapshot->color, channel) *
				  (shade == SHADE_BACKGROUND ? 160 : 120) / 255;
	return from + (to - from) * snapshot->brightness / BRIGHTNESS_FULL;
}

/* In xterm's colour cube, whose steps are 0, 95, 135, 175, 215 and 255. */
static int nearest_of_256(const struct display_snapshot *snapshot, enum view_shade shade)
{
	int index = 0;

	for (enum color_channel channel = 0; channel < COLOR_CHANNELS; channel++) {
		int value = channel_of(snapshot, shade, channel);

		index = 6 * index + (value < 48 ? 0 : MAX((value - 35) / 40, 1));
	}
	return XTERM_CUBE + index;
}

/* The basic eight are numbered as color_nearest_of_8() counts. Black would hide the dots. */
static int nearest_of_8(const struct display_snapshot *snapshot)
{
	unsigned nearest = snapshot->color ? color_nearest_of_8(snapshot->color) : COLOR_GREEN;

	return snapshot->brightness && nearest ? (int)nearest : COLOR_WHITE;
}

/* Even the dimmest stays grey enough to read. */
static short oled_color(const struct display_snapshot *snapshot)
{
	int grey = XTERM_GREYS / 3 +
		   (XTERM_GREYS * 2 / 3 - 1) * snapshot->brightness / BRIGHTNESS_FULL;

	return (short)(COLORS == 256 ? XTERM_FIRST_GREY + grey : COLOR_WHITE);
}

static short color_of(const struct view_frame *frame, enum view_shade shade)
{
	const struct display_snapshot *snapshot = &frame->snapshot;
	const struct view_settings *settings = &frame->settings;
	int chosen = settings->background;

	if (snapshot->matrix.width)
		return shade == SHADE_DOT_ON ? oled_color(snapshot) : COLOR_BLACK;
	if (shade == SHADE_DOT_ON)
		chosen = settings->foreground;
	else if (snapshot->backlight)
		chosen = snapshot->color == COLOR_DEFAULT ? settings->backlight : -1;
	if (chosen >= 0)
		return (short)chosen;
	if (shade == SHADE_DOT_ON)
		return COLORS == 256 ? XTERM_NEAR_BLACK : COLOR_BLACK;
	return (short)(COLORS == 256 ? nearest_of_256(snapshot, shade) : nearest_of_8(snapshot));
}

/* ncurses redraws the tiles of a pair that has changed, and no others. */
static void set_colors(const struct view_frame *frame)
{
	for (enum view_shade fg = 0; fg < SHADES; fg++)
		for (enum view_shade bg = 0; bg < SHADES; bg++)
			init_pair(pair_of(fg, bg), color_of(frame, fg), color_of(frame, bg));
}

/* Tiles */

static bool is_on_panel(const struct display_snapshot *snapshot, int col, int row)
{
	return col < snapshot->cols && row < snapshot->rows;
}

/* The cursor as it shows on a cell at this moment. */
static enum cursor_style cursor_on(const struct view_frame *frame, int col, int row)
{
	const struct canvas_cursor *cursor = &frame->snapshot.cursor;

	if (cursor->col != col || cursor->row != row ||
	    (cursor->style == CURSOR_BLOCK && !frame->block_lit))
		return CURSOR_OFF;
	return cursor->style;
}

static enum view_shade matrix_shade_at(const struct snapshot_matrix *matrix, int x, int y)
{
	bool is_inside = x >= 0 && y >= 0 && x < matrix->width && y < matrix->height;

	return is_inside && snapshot_matrix_dot(matrix, x, y) ? SHADE_DOT_ON : SHADE_BACKGROUND;
}

static enum view_shade shade_at(const struct view_frame *frame, const struct view_style *style,
				int x, int y)
{
	const struct display_snapshot *snapshot = &frame->snapshot;
	int col = x / style->pitch[AXIS_X], dot_x = x % style->pitch[AXIS_X];
	int row = y / style->pitch[AXIS_Y], dot_y = y % style->pitch[AXIS_Y];
	enum cursor_style cursor = cursor_on(frame, col, row);
	unsigned dots;

	if (snapshot->matrix.width)
		return matrix_shade_at(&snapshot->matrix, x, y);
	if (x < 0 || y < 0 || !is_on_panel(snapshot, col, row) || dot_x >= CELL_WIDTH ||
	    dot_y >= CELL_HEIGHT)
		return SHADE_BACKGROUND;
	dots = snapshot->cells[row * snapshot->cols + col].dots.rows[dot_y];
	if (cursor == CURSOR_BLOCK || (cursor == CURSOR_UNDERLINE && dot_y == CELL_HEIGHT - 1))
		dots = FULL_ROW;
	return snapshot->display_on && dots >> (CELL_WIDTH - 1 - dot_x) & 1 ? SHADE_DOT_ON
									    : SHADE_DOT_OFF;
}

/* The darker shade is always the foreground, so that the dots show without colours too. */
static struct view_tile half_blocks_at(const struct view_frame *frame,
				       const struct view_style *style, int x, int y)
{
	enum view_shade upper = shade_at(frame, style, x, y);
	enum view_shade lower = shade_at(frame, style, x, y + 1);
	struct view_tile tile = { L' ', MAX(upper, lower), MIN(upper, lower) };

	if (tile.fg != SHADE_DOT_ON && (upper == lower || !has_colors()))
		return tile;
	tile.character = upper == lower ? L'█' : upper > lower ? L'▀' : L'▄';
	return tile;
}

static struct view_tile braille_at(const struct view_frame *frame, const struct view_style *style,
				   int x, int y)
{
	static const uint8_t bits[4][2] = {
		{ 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 }
	};
	unsigned dots = 0;

	for (int dy = 0; dy < 4; dy++)
		for (int dx = 0; dx < 2; dx++)
			if (shade_at(frame, style, x + dx, y + dy) == SHADE_DOT_ON)
				dots |= bits[dy][dx];
	return (struct view_tile){ dots ? (wchar_t)(BRAILLE_BLANK + dots) : L' ', SHADE_DOT_ON,
				   SHADE_BACKGROUND };
}

static struct view_tile character_at(const struct view_frame *frame, const struct view_style *style,
				     int col, int row)
{
	static const attr_t cursor_attributes[] = {
		[CURSOR_OFF] = A_NORMAL,
		[CURSOR_UNDERLINE] = A_UNDERLINE,
		[CURSOR_BLOCK] = A_REVERSE,
	};
	const struct display_snapshot *snapshot = &frame->snapshot;
	struct view_tile tile = { L' ', SHADE_DOT_ON, SHADE_BACKGROUND };

	if (!snapshot->display_on)
		return tile;
	tile.character = (wchar_t)snapshot->cells[row * snapshot->cols + col].code_point;
	if (wcwidth(tile.character) != 1)
		tile.character = L'?';
	tile.attributes = cursor_attributes[cursor_on(frame, col, row)];
	return tile;
}

/* From the finest to the plainest. */
static const struct view_style styles[] = {
	{ { 1, 2 }, { 6, 9 }, { 2, 1 }, { CELL_WIDTH, CELL_HEIGHT }, half_blocks_at },
	{ { 2, 4 }, { 6, 12 }, { 2, 1 }, { CELL_WIDTH, CELL_HEIGHT }, braille_at },
	{ { 1, 1 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, character_at },
};

/* Layout */

/* The tiles that the panel takes along one axis. */
static int tiles_needed(const struct view_frame *frame, const struct view_style *style, int axis)
{
	int cells = axis == AXIS_X ? frame->snapshot.cols : frame->snapshot.rows;
	int dots = (cells - 1) * style->pitch[axis] + style->cell_dots[axis];

	if (frame->snapshot.matrix.width && style->tile_at != character_at)
		dots = axis == AXIS_X ? frame->snapshot.matrix.width
				      : frame->snapshot.matrix.height;
	return howmany(dots, style->tile_dots[axis]) + 2 * style->margin[axis];
}

/* What is left of the screen along one axis; negative if the panel does not fit. */
static int tiles_left(const struct view_frame *frame, const struct view_style *style, int axis)
{
	int room = axis == AXIS_X ? COLS : LINES - LOG_ROWS;

	return room - tiles_needed(frame, style, axis) - 2 * frame->settings.border;
}

static const struct view_style *choose_style(const struct view_frame *frame)
{
	const struct view_style *plainest = &styles[ARRAY_SIZE(styles) - 1];

	for (const struct view_style *style = styles; frame->unicode && style < plainest; style++)
		if (tiles_left(frame, style, AXIS_X) >= 0 && tiles_left(frame, style, AXIS_Y) >= 0)
			return style;
	return plainest;
}

static void draw_tiles(const struct view_frame *frame, const struct view_style *style, int left,
		       int top)
{
	for (int y = 0; y < tiles_needed(frame, style, AXIS_Y); y++) {
		for (int x = 0; x < tiles_needed(frame, style, AXIS_X); x++) {
			struct view_tile tile = style->tile_at(
				frame, style,
				(x - style->margin[AXIS_X]) * style->tile_dots[AXIS_X],
				(y - style->margin[AXIS_Y]) * style->tile_dots[AXIS_Y]);
			short pair = pair_of(tile.fg, tile.bg);
			cchar_t drawn;

			setcchar(&drawn, (wchar_t[]){ tile.character, L'\0' }, tile.attributes,
				 has_colors() ? pair : 0, NULL);
			mvadd_wchnstr(top + y, left + x, &drawn, 1);
		}
	}
}

static void draw_border(int left, int top, int width, int height)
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

int view_draw_panel(const struct view_frame *frame)
{
	const struct view_settings *settings = &frame->settings;
	const struct view_style *style = choose_style(frame);
	int height = tiles_needed(frame, style, AXIS_Y);
	/* Reduce the offsets rather than cut the panel off. */
	int left = MAX(0, MIN(settings->left, tiles_left(frame, style, AXIS_X)));
	int top = MAX(0, MIN(settings->top, tiles_left(frame, style, AXIS_Y)));

	if (frame->snapshot.cols == 0)
		return 0;
	if (has_colors())
		set_colors(frame);
	if (settings->border)
		draw_border(left, top, tiles_needed(frame, style, AXIS_X), height);
	draw_tiles(frame, style, left + settings->border, top + settings->border);
	return top + height + 2 * settings->border;
}
