/* glass.c - what a panel is showing. */
#include "base/glass.h"

char *glass_row_text(const struct glass *glass, int row, char text[GLASS_ROW_SIZE])
{
	const struct glass_cell *cells = &glass->cells[row * glass->cols];
	char *end = text;

	for (int col = 0; col < glass->cols; col++)
		end += text_encode(glass->display_on ? cells[col].code_point : ' ', end);
	*end = '\0';
	return text;
}
