/* font.c - looks characters up in the font, and builds accented letters from their parts. */
#include "drivers/charset/font.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "base/text/translit.h"
#include "drivers/charset/font_table.h"

/* Added to a letter, this gives the code point of its form that leaves room for a mark above. */
#define SHORT_FORMS 0xf0000

/* A letter, a mark above and a mark below: a cell has room for no more. */
#define PARTS_MAX 3

static int compare_entry(const void *key, const void *element)
{
	const uint32_t *code_point = key;
	const struct font_entry *entry = element;

	return (*code_point > entry->code_point) - (*code_point < entry->code_point);
}

static const struct canvas_bitmap *find(uint32_t code_point)
{
	const struct font_entry *entry = bsearch(&code_point, font_table, font_table_size,
						 sizeof(font_table[0]), compare_entry);

	return entry ? &entry->bitmap : NULL;
}

/* Returns false, with the letter spoilt, if the mark needs a row that is taken. */
static bool add_mark(struct canvas_bitmap *letter, const struct canvas_bitmap *mark)
{
	for (int y = 0; y < CELL_HEIGHT; y++) {
		if (letter->rows[y] && mark->rows[y])
			return false;
		letter->rows[y] |= mark->rows[y];
	}
	return true;
}

static bool compose(const struct canvas_bitmap *letter, const int32_t *marks, size_t count,
		    struct canvas_bitmap *bitmap)
{
	struct canvas_bitmap composed;

	if (!letter)
		return false;
	composed = *letter;
	for (size_t i = 0; i < count; i++) {
		const struct canvas_bitmap *mark = find((uint32_t)marks[i]);

		if (!mark || !add_mark(&composed, mark))
			return false;
	}
	*bitmap = composed;
	return true;
}

static bool draw_accented(uint32_t code_point, struct canvas_bitmap *bitmap)
{
	int32_t parts[PARTS_MAX];
	utf8proc_ssize_t count = utf8proc_decompose_char((int32_t)code_point, parts, PARTS_MAX,
							 UTF8PROC_DECOMPOSE, NULL);
	uint32_t letter;

	if (count < 2 || count > PARTS_MAX)
		return false;
	letter = translit_shape((uint32_t)parts[0]);
	return compose(find(letter), parts + 1, (size_t)count - 1, bitmap) ||
	       compose(find(SHORT_FORMS + letter), parts + 1, (size_t)count - 1, bitmap);
}

bool font_draw(uint32_t code_point, struct canvas_bitmap *bitmap)
{
	uint32_t shape = translit_shape(code_point);
	const struct canvas_bitmap *drawn;

	if (shape >= SHORT_FORMS)
		return false;
	drawn = find(shape);
	if (!drawn)
		return draw_accented(shape, bitmap);
	*bitmap = *drawn;
	return true;
}
