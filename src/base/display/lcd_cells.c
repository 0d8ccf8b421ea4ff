/* lcd_cells.c - text measured as the server measures it. */
#include "base/display/lcd_cells.h"

#include <string.h>

#include "base/macros.h"
#include "base/text/encoding.h"
#include "base/text/text.h"

/* Enough to fill a line with the longest characters. */
#define DECODED_MAX ((size_t)LCD_CELLS_MAX * UTF8_MAX)

int lcd_cells_append(struct lcd_cells *cells, const char *bytes, size_t length)
{
	uint32_t decoded[DECODED_MAX];
	int count;

	if (length > DECODED_MAX)
		length = encoding_whole_length(bytes, DECODED_MAX);
	count = (int)text_decode(bytes, length, TEXT_AUTO, decoded);
	count = MIN(count, LCD_CELLS_MAX - cells->count);
	memcpy(cells->at + cells->count, decoded, (size_t)count * sizeof(*decoded));
	cells->count += count;
	return count;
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
	uint32_t decoded[DECODED_MAX];

	return length <= DECODED_MAX &&
	       text_decode(bytes, length, TEXT_AUTO, decoded) <= LCD_CELLS_MAX;
}

int lcd_cells_measure(const char *string)
{
	struct lcd_cells cells = { 0 };

	return lcd_cells_append_string(&cells, string);
}
