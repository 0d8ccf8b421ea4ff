/* icons.c - the built-in icons. */
#include "render/icons.h"

#include <strings.h>

struct icon_shape {
	const char *name;
	const char *text; /* the stand-in of a bitmap, or else the icon itself */
	uint32_t rom_character;
	const char *art; /* the rows from the top, each followed by a space */
};

static const struct icon_shape icons[] = {
	[ICON_BLOCK] = { "BLOCK_FILLED", "#", 0x2588,
			 "##### ##### ##### ##### ##### ##### ##### ##### " },
	[ICON_HEART_OPEN] = { "HEART_OPEN", "-", 0,
			      "..... .#.#. #.#.# #...# #...# .#.#. ..#.. ..... " },
	[ICON_HEART_FILLED] = { "HEART_FILLED", "#", 0,
				"..... .#.#. ##### ##### ##### .###. ..#.. ..... " },
	[ICON_ARROW_UP] = { "ARROW_UP", "^", 0x2191,
			    "..#.. .###. #.#.# ..#.. ..#.. ..#.. ..#.. ..... " },
	[ICON_ARROW_DOWN] = { "ARROW_DOWN", "v", 0x2193,
			      "..#.. ..#.. ..#.. ..#.. #.#.# .###. ..#.. ..... " },
	[ICON_ARROW_LEFT] = { "ARROW_LEFT", "<", 0x2190,
			      "..... ..#.. .#... ##### .#... ..#.. ..... ..... " },
	[ICON_ARROW_RIGHT] = { "ARROW_RIGHT", ">", 0x2192,
			       "..... ..#.. ...#. ##### ...#. ..#.. ..... ..... " },
	[ICON_CHECKBOX_OFF] = { "CHECKBOX_OFF", "N", 0,
				"..... ##### #...# #...# #...# ##### ..... ..... " },
	[ICON_CHECKBOX_ON] = { "CHECKBOX_ON", "Y", 0,
			       "..... ....# ...## #.##. ###.. .#... ..... ..... " },
	[ICON_CHECKBOX_GRAY] = { "CHECKBOX_GRAY", "o", 0,
				 "..... ##### #...# #.#.# #...# ##### ..... ..... " },
	{ "SELECTOR_AT_LEFT", ">" },
	{ "SELECTOR_AT_RIGHT", "<" },
	{ "ELLIPSIS", "_" },
	{ "STOP", "[]" },
	{ "PAUSE", "||" },
	{ "PLAY", "> " },
	{ "PLAYR", "< " },
	{ "FF", ">>" },
	{ "FR", "<<" },
	{ "NEXT", ">|" },
	{ "PREV", "|<" },
	{ "REC", "()" },
};

int icon_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(icons); i++)
		if (strcasecmp(icons[i].name, name) == 0)
			return (int)i;
	return -1;
}

struct cell icon_cell(enum icon icon)
{
	const struct icon_shape *shape = &icons[icon];
	struct cell cell = {
		.code_point = shape->rom_character,
		.kind = CELL_ICON,
		.stand_in = (uint8_t)shape->text[0],
	};

	for (int row = 0; row < CELL_HEIGHT; row++)
		for (int col = 0; col < CELL_WIDTH; col++)
			if (shape->art[row * (CELL_WIDTH + 1) + col] == '#')
				cell.bitmap.rows[row] |= 1 << (CELL_WIDTH - 1 - col);
	return cell;
}

void paint_icon(struct painter *painter, const struct box *box, int64_t col, int64_t row, int icon)
{
	struct caption caption;

	if (icons[icon].art)
		paint_cell(painter, box, col, row, icon_cell(icon));
	else
		paint_label(painter, box, col, row, caption_from(&caption, icons[icon].text));
}
