/* text.h - turns the bytes that users send into one code point a cell. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum text_encoding {
	TEXT_AUTO,   /* UTF-8 if all of it is valid, else 8-bit */
	TEXT_UTF8,   /* each invalid byte becomes U+FFFD */
	TEXT_LATIN1, /* 8-bit */
	TEXT_RAW,    /* each byte is a cell of that value, control characters too */
};

/* What each byte of 8-bit text means on a display. A control character stands for that ROM code. */
struct code_page {
	uint32_t characters[UINT8_MAX + 1];
	/* Short words in it can be valid UTF-8 by chance, so only Cyrillic UTF-8 counts as such. */
	bool is_cyrillic;
};

struct text_decoder {
	enum text_encoding encoding;
	const struct code_page *code_page; /* NULL for Latin-1 */
};

/*
 * Decodes bytes into cells and returns how many there are: never more than
 * `length`, which is the room that `cells` must have.
 *
 * UTF-8 is normalised (NFC) and each grapheme cluster gives its first code
 * point. Control characters become spaces, and invisible ones take no cell.
 * Voiced kana are the exception: panels draw the mark apart, so they give the
 * plain kana and then U+FF9E or U+FF9F.
 */
size_t text_decoder_run(struct text_decoder decoder, const char *bytes, size_t length,
			uint32_t *cells);

/* The same without a code page. */
static inline size_t text_decode(const char *bytes, size_t length, enum text_encoding encoding,
				 uint32_t *cells)
{
	return text_decoder_run((struct text_decoder){ encoding }, bytes, length, cells);
}

/* True if TEXT_AUTO finds that the bytes are not UTF-8. ASCII is both, and gives false. */
bool text_is_8bit(const char *bytes, size_t length, const struct code_page *code_page);

/* The length in bytes of the grapheme cluster with which valid UTF-8 begins; 0 if empty. */
size_t text_cluster_length(const char *utf8, size_t length);

bool text_is_utf8(const char *bytes, size_t length);

/* C0, DEL and C1. */
bool text_is_control(uint32_t code_point);

#define UTF8_MAX 4

/*
 * Writes a code point as UTF-8, without a terminator, and returns its length.
 * Control characters and invalid values are written as '?', so the result is
 * safe for a terminal or a protocol line.
 */
size_t text_encode(uint32_t code_point, char utf8[UTF8_MAX]);

/*
 * Copies a string of unknown origin for showing to a person: the result is
 * valid UTF-8 in which control characters, direction marks and stray bytes read
 * \xNN. It is cut to `size`, between characters, and terminated. Returns `to`.
 */
char *text_escape(char *to, size_t size, const char *from);

/*
 * Copies a string, read as by TEXT_AUTO, between double quotes, in a form that
 * is both a JSON string and a protocol word: valid UTF-8, with a backslash
 * before each quote and backslash, and '?' for a control character. It is cut
 * to `size`, which must be at least 3, and terminated. Returns `to`.
 */
char *text_quote(char *to, size_t size, const char *from);
