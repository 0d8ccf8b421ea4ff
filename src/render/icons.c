/* icons.c - the built-in icons. */
#include "render/icons.h"

struct icon_shape {
	uint32_t rom_character;
	const char *art; /* the rows from the top, each followed by a space */
};

static const struct icon_shape icons[] = {
	[ICON_BLOCK] = { 0x2588, "##### ##### ##### ##### ##### ##### ##### ##### " },
	[ICON_HEART_OPEN] = { 0, "..... .#.#. #.#.# #...# #...# .#.#. ..#.. ..... " },
	[ICON_HEART_FILLED] = { 0, "..... .#.#. ##### ##### ##### .###. ..#.. ..... " },
	[ICON_ARROW_UP] = { 0x2191, "..#.. .###. #.#.# ..#.. ..#.. ..#.. ..#.. ..... " },
	[ICON_ARROW_DOWN] = { 0x2193, "..#.. ..#.. ..#.. ..#.. #.#.# .###. ..#.. ..... " },
	[ICON_ARROW_LEFT] = { 0x2190, "..... ..#.. .#... ##### .#... ..#.. ..... ..... " },
	[ICON_ARROW_RIGHT] = { 0x2192, "..... ..#.. ...#. ##### ...#. ..#.. ..... ..... " },
	[ICON_CHECKBOX_OFF] = { 0, "..... ##### #...# #...# #...# ##### ..... ..... " },
	[ICON_CHECKBOX_ON] = { 0, "..... ....# ...## #.##. ###.. .#... ..... ..... " },
	[ICON_CHECKBOX_GRAY] = { 0, "..... ##### #...# #.#.# #...# ##### ..... ..... " },
};

struct canvas_cell icon_cell(enum icon_id icon)
{
	const struct icon_shape *shape = &icons[icon];
	struct canvas_cell cell = {
		.code_point = shape->rom_character,
		.kind = CELL_ICON,
		.stand_in = (uint8_t)builtin_icons[icon].text[0],
	};

	for (int row = 0; row < CELL_HEIGHT; row++)
		for (int col = 0; col < CELL_WIDTH; col++)
			if (shape->art[row * (CELL_WIDTH + 1) + col] == '#')
				cell.bitmap.rows[row] |= 1 << (CELL_WIDTH - 1 - col);
	return cell;
}

void paint_icon(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		int icon)
{
	struct painter_caption caption;

	if ((size_t)icon < ARRAY_SIZE(icons))
		paint_cell(painter, box, col, row, icon_cell(icon));
	else
		paint_label(painter, box, col, row,
			    caption_decode(&caption, builtin_icons[icon].text));
}
