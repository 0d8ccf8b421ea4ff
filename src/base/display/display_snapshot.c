/* display_snapshot.c - what a panel is showing. */
#include "base/display/display_snapshot.h"

char *display_snapshot_row_text(const struct display_snapshot *snapshot, int row,
				char text[SNAPSHOT_ROW_SIZE])
{
	const struct snapshot_cell *cells = &snapshot->cells[row * snapshot->cols];
	char *end = text;

	for (int col = 0; col < snapshot->cols; col++)
		end += text_encode(snapshot->display_on ? cells[col].code_point : ' ', end);
	*end = '\0';
	return text;
}
