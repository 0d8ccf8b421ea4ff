/* letters.c - walks undecoded text a letter at a time. */
#include "menu/letters.h"

#include <string.h>

/* A cluster of more bytes than this counts as several letters. */
#define LETTER_MAX 64

struct text_decoder letters_decoder(const char *value, const char *extra,
				    struct text_decoder setting)
{
	if (setting.encoding == TEXT_AUTO)
		setting.encoding =
			text_is_8bit(value, strlen(value), setting.code_page) ||
					text_is_8bit(extra, strlen(extra), setting.code_page)
				? TEXT_LATIN1
				: TEXT_UTF8;
	return setting;
}

size_t letters_first(const char *text, struct text_decoder decoder)
{
	if (decoder.encoding != TEXT_UTF8)
		return *text ? 1 : 0;
	return text_cluster_length(text, strnlen(text, LETTER_MAX));
}

size_t letters_offset(const char *text, size_t index, struct text_decoder decoder)
{
	size_t offset = 0;

	for (; index && text[offset]; index--)
		offset += letters_first(text + offset, decoder);
	return offset;
}

size_t letters_count(const char *text, struct text_decoder decoder)
{
	size_t count = 0;

	for (; *text; text += letters_first(text, decoder))
		count++;
	return count;
}

uint32_t letters_cell(const char *text, struct text_decoder decoder)
{
	uint32_t cells[LETTER_MAX];

	return text_decoder_run(decoder, text, letters_first(text, decoder), cells) ? cells[0]
										    : ' ';
}
