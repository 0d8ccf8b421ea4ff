/* lcd_cells.c - text measured as the server measures it. */
#include "base/display/lcd_cells.h"

#include <string.h>

#include "base/macros.h"
#include "base/text/encoding.h"
#include "base/text/text.h"

/* Enough to fill a line with the longest characters. */
#define DECODED_MAX ((size_t)LCD_CELLS_MAX * UTF8_MAX)

/*
 * Stores up to `room` of the text's cells, and returns how many it has. Not inlined, so that
 * a program that only meets short texts never touches these four pages of stack.
 */
static __attribute__((noinline)) size_t decode_long(const char *bytes, size_t length, uint32_t *to,
						    size_t room)
{
	uint32_t decoded[DECODED_MAX];
	size_t count;

	if (length > DECODED_MAX)
		length = encoding_whole_length(bytes, DECODED_MAX);
	count = text_decode(bytes, length, TEXT_AUTO, decoded);
	if (room > 0)
		memcpy(to, decoded, MIN(count, room) * sizeof(*decoded));
	return count;
}

int lcd_cells_append(struct lcd_cells *cells, const char *bytes, size_t length)
{
	uint32_t *end = cells->at + cells->count;
	size_t room = (size_t)(LCD_CELLS_MAX - cells->count);
	size_t count = length <= room ? text_decode(bytes, length, TEXT_AUTO, end)
				      : decode_long(bytes, length, end, room);
	int added = (int)MIN(count, room);

	cells->count += added;
	return added;
}

int lcd_cells_append_string(struct lcd_cells *cells, const char *string)
{
	return lcd_cells_append(cells, string, strlen(string));
}

void lcd_cells_repeat(struct lcd_cells *cells, uint32_t code_point, int count)
{
	for (; count > 0 && cells->count < LCD_CELLS_MAX; count--)
		cells->at[cells->count++] = code_point;
}

bool lcd_cells_fit(const char *bytes, size_t length)
{
	return length <= LCD_CELLS_MAX ||
	       (length <= DECODED_MAX && decode_long(bytes, length, NULL, 0) <= LCD_CELLS_MAX);
}

int lcd_cells_measure(const char *string)
{
	struct lcd_cells cells = { 0 };

	return lcd_cells_append_string(&cells, string);
}
