/* cells.c - text measured as the server measures it. */
#include "clients/lib/cells.h"

#include <string.h>

#include "base/macros.h"
#include "base/text.h"

/* Enough to fill a line with the longest characters. */
#define DECODED_MAX ((size_t)CELLS_MAX * UTF8_MAX)

size_t cells_whole_length(const char *bytes, size_t length)
{
	for (size_t dropped = 0; dropped < UTF8_MAX && dropped < length; dropped++)
		if (text_is_utf8(bytes, length - dropped))
			return length - dropped;
	return length;
}

int cells_append(struct cells *cells, const char *bytes, size_t length)
{
	uint32_t decoded[DECODED_MAX];
	int count;

	if (length > DECODED_MAX)
		length = cells_whole_length(bytes, DECODED_MAX);
	count = (int)text_decode(bytes, length, TEXT_AUTO, decoded);
	count = MIN(count, CELLS_MAX - cells->count);
	memcpy(cells->at + cells->count, decoded, (size_t)count * sizeof(*decoded));
	cells->count += count;
	return count;
}

int cells_append_string(struct cells *cells, const char *string)
{
	return cells_append(cells, string, strlen(string));
}

void cells_repeat(struct cells *cells, uint32_t code_point, int count)
{
	for (; count > 0 && cells->count < CELLS_MAX; count--)
		cells->at[cells->count++] = code_point;
}

bool cells_fit(const char *bytes, size_t length)
{
	uint32_t decoded[DECODED_MAX];

	return length <= DECODED_MAX && text_decode(bytes, length, TEXT_AUTO, decoded) <= CELLS_MAX;
}

int cells_measure(const char *string)
{
	struct cells cells = { 0 };

	return cells_append_string(&cells, string);
}
