/*
 * letters.h - walks undecoded text a letter at a time.
 *
 * An edited value goes back to its client, so it is kept in the client's own
 * bytes: decoding it would drop the marks that a panel cannot show. A letter is
 * a grapheme cluster in UTF-8, and otherwise a byte.
 */
#pragma once

#include "base/text/text.h"

/* The encoding that a value and its extra letters share. Never TEXT_AUTO. */
struct text_decoder letters_decoder(const char *value, const char *extra,
				    struct text_decoder setting);

/* The bytes of the first letter; 0 at the end. */
size_t letters_first(const char *text, struct text_decoder decoder);

/* Where the letter with that index starts, or where the text ends if it has fewer. */
size_t letters_offset(const char *text, size_t index, struct text_decoder decoder);

size_t letters_count(const char *text, struct text_decoder decoder);

/* The one cell that shows the first letter; a space at the end. */
uint32_t letters_cell(const char *text, struct text_decoder decoder);
