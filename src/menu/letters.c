/* letters.c - walks undecoded text a letter at a time. */
#include "menu/letters.h"

#include <string.h>

/* A cluster of more bytes than this counts as several letters. */
#define LETTER_MAX 64

enum text_encoding letters_encoding(const char *value, const char *extra,
				    enum text_encoding setting)
{
	if (setting != TEXT_AUTO)
		return setting;
	return text_is_utf8(value, strlen(value)) && text_is_utf8(extra, strlen(extra))
		       ? TEXT_UTF8
		       : TEXT_LATIN1;
}

size_t letters_first(const char *text, enum text_encoding encoding)
{
	if (encoding != TEXT_UTF8)
		return *text ? 1 : 0;
	return text_cluster_length(text, strnlen(text, LETTER_MAX));
}

size_t letters_offset(const char *text, size_t index, enum text_encoding encoding)
{
	size_t offset = 0;

	for (; index && text[offset]; index--)
		offset += letters_first(text + offset, encoding);
	return offset;
}

size_t letters_count(const char *text, enum text_encoding encoding)
{
	size_t count = 0;

	for (; *text; text += letters_first(text, encoding))
		count++;
	return count;
}

uint32_t letters_cell(const char *text, enum text_encoding encoding)
{
	uint32_t cells[LETTER_MAX];

	return text_decode(text, letters_first(text, encoding), encoding, cells) ? cells[0] : ' ';
}
