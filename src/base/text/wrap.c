/* wrap.c - breaks decoded text into rows, at words. */
#include "base/text/wrap.h"

/* How many cells the first row takes of a text that has `count`. */
static int find_break(const uint32_t *cells, int count, int width)
{
	int word_end = 0, part_end = 0;

	for (int i = 0; i <= width; i++) {
		if (i == count || cells[i] == '\n')
			return i;
		if (i == 0 || cells[i - 1] == ' ')
			continue;
		if (cells[i] == ' ')
			word_end = i;
		else if (i > 1 && (cells[i - 1] == '-' || cells[i - 1] == '/'))
			part_end = i;
	}
	return word_end ? word_end : part_end ? part_end : width;
}

bool text_wrap_next(struct text_wrap *wrap)
{
	do {
		if (wrap->rest == wrap->end)
			return false;
		wrap->row = wrap->rest;
		wrap->length = find_break(wrap->row, (int)(wrap->end - wrap->row), wrap->width);
		wrap->rest += wrap->length;
		while (wrap->rest < wrap->end && *wrap->rest == ' ')
			wrap->rest++;
		wrap->rest += wrap->rest < wrap->end && *wrap->rest == '\n';
		while (wrap->length && wrap->row[wrap->length - 1] == ' ')
			wrap->length--;
	} while (wrap->length == 0 && wrap->rows % wrap->height == 0);
	wrap->rows++;
	return true;
}
