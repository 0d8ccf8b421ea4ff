/* wrap.h - breaks decoded text into rows, at words. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Start with the first four members set, and the others zero. */
struct text_wrap {
	const uint32_t *rest, *end;
	int width, height; /* of a page; at least 1 */

	const uint32_t *row;
	int length;
	int rows; /* given so far */
};

/*
 * Moves on to the next row, or returns false at the end. LF ends a row. A word that is wider
 * than a row is cut, if possible after a hyphen or a slash. No page begins with an empty row.
 */
bool text_wrap_next(struct text_wrap *wrap);
