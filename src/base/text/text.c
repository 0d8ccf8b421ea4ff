/* text.c - turns the bytes that users send into one code point a cell. */
#include "base/text/text.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#define REPLACEMENT	      0xfffd
#define SOFT_HYPHEN	      0x00ad
#define COMBINING_VOICED      0x3099
#define COMBINING_SEMI_VOICED 0x309a
#define HALF_WIDTH_VOICED     0xff9e
#define HALF_WIDTH_SEMI	      0xff9f

/* Code points beyond this many in one cluster cannot affect its first. */
#define CLUSTER_MAX 32

bool text_is_control(uint32_t code_point)
{
	return code_point < 0x20 || (code_point >= 0x7f && code_point < 0xa0);
}

/* Reads one code point and returns its length; an invalid byte reads as -1, of length 1. */
static size_t read_utf8(const char *bytes, size_t length, int32_t *code_point)
{
	utf8proc_ssize_t used =
		utf8proc_iterate((const uint8_t *)bytes, (utf8proc_ssize_t)length, code_point);

	if (used > 0)
		return (size_t)used;
	*code_point = -1;
	return 1;
}

bool text_is_utf8(const char *bytes, size_t length)
{
	int32_t code_point = 0;

	for (size_t at = 0; at < length && code_point >= 0;)
		at += read_utf8(bytes + at, length - at, &code_point);
	return code_point >= 0;
}

size_t text_cluster_length(const char *utf8, size_t length)
{
	int32_t previous;
	int32_t state = 0;
	size_t at = length ? read_utf8(utf8, length, &previous) : 0;

	while (at < length) {
		int32_t next;
		size_t used = read_utf8(utf8 + at, length - at, &next);

		if (previous < 0 || next < 0 ||
		    utf8proc_grapheme_break_stateful(previous, next, &state))
			break;
		previous = next;
		at += used;
	}
	return at;
}

/* Stores the cluster's canonical decomposition, and returns its length. */
static size_t decompose(const char *cluster, size_t length, int32_t parts[CLUSTER_MAX])
{
	utf8proc_ssize_t count;

	for (;;) {
		count = utf8proc_decompose((const uint8_t *)cluster, (utf8proc_ssize_t)length,
					   parts, CLUSTER_MAX,
					   UTF8PROC_DECOMPOSE | UTF8PROC_STABLE);
		if (count <= CLUSTER_MAX)
			return count > 0 ? (size_t)count : 0;
		/* Too many marks: keep the front of the cluster, to a character's boundary. */
		length /= 2;
		while (((uint8_t)cluster[length] & 0xc0) == 0x80)
			length--;
	}
}

/* The half-width form of the code point if it is a kana voicing mark, else 0. */
static uint32_t voicing_mark(int32_t code_point)
{
	if (code_point == COMBINING_VOICED || code_point == HALF_WIDTH_VOICED)
		return HALF_WIDTH_VOICED;
	if (code_point == COMBINING_SEMI_VOICED || code_point == HALF_WIDTH_SEMI)
		return HALF_WIDTH_SEMI;
	return 0;
}

static bool is_invisible(int32_t code_point)
{
	const utf8proc_property_t *property = utf8proc_get_property(code_point);

	return property->ignorable || property->category == UTF8PROC_CATEGORY_CF ||
	       property->category == UTF8PROC_CATEGORY_MN;
}

/* Gives the cells of one cluster: none, one, or for voiced kana two. */
static size_t decode_cluster(const char *cluster, size_t length, uint32_t *cells)
{
	int32_t parts[CLUSTER_MAX];
	size_t count = decompose(cluster, length, parts);

	if (count == 0) {
		cells[0] = REPLACEMENT;
		return 1;
	}
	if (text_is_control((uint32_t)parts[0])) {
		cells[0] = ' ';
		return 1;
	}
	if (is_invisible(parts[0]))
		return 0;
	if (count > 1 && voicing_mark(parts[1])) {
		cells[0] = (uint32_t)parts[0];
		cells[1] = voicing_mark(parts[1]);
		return 2;
	}
	utf8proc_normalize_utf32(parts, (utf8proc_ssize_t)count,
				 UTF8PROC_COMPOSE | UTF8PROC_STABLE);
	cells[0] = (uint32_t)parts[0];
	return 1;
}

static size_t decode_utf8(const char *bytes, size_t length, uint32_t *cells)
{
	size_t count = 0;

	for (size_t at = 0; at < length;) {
		size_t used = text_cluster_length(bytes + at, length - at);

		count += decode_cluster(bytes + at, used, cells + count);
		at += used;
	}
	return count;
}

static uint32_t latin1_character(uint8_t byte)
{
	return text_is_control(byte) ? ' ' : byte == SOFT_HYPHEN ? '-' : byte;
}

static size_t decode_8bit(const char *bytes, size_t length, const struct code_page *code_page,
			  uint32_t *cells)
{
	for (size_t i = 0; i < length; i++) {
		uint8_t byte = (uint8_t)bytes[i];

		cells[i] = code_page ? code_page->characters[byte] : latin1_character(byte);
	}
	return length;
}

static bool is_ascii(const char *bytes, size_t length)
{
	uint8_t bits = 0;

	for (size_t i = 0; i < length; i++)
		bits |= (uint8_t)bytes[i];
	return bits < 0x80;
}

/* Only the letters of the 8-bit encodings: chance hits fall among the others. */
static bool has_cyrillic(const char *utf8, size_t length)
{
	for (size_t at = 0; at < length;) {
		int32_t letter;

		at += read_utf8(utf8 + at, length - at, &letter);
		if ((letter >= u'Ё' && letter <= u'џ') || letter == u'Ґ' || letter == u'ґ')
			return true;
	}
	return false;
}

bool text_is_8bit(const char *bytes, size_t length, const struct code_page *code_page)
{
	if (!text_is_utf8(bytes, length))
		return true;
	return code_page && code_page->is_cyrillic && !is_ascii(bytes, length) &&
	       !has_cyrillic(bytes, length);
}

size_t text_decoder_run(struct text_decoder decoder, const char *bytes, size_t length,
			uint32_t *cells)
{
	const struct code_page *code_page =
		decoder.encoding == TEXT_UTF8 ? NULL : decoder.code_page;

	if (decoder.encoding == TEXT_RAW) {
		for (size_t i = 0; i < length; i++)
			cells[i] = (uint8_t)bytes[i];
		return length;
	}
	if (decoder.encoding == TEXT_LATIN1 || is_ascii(bytes, length) ||
	    (decoder.encoding == TEXT_AUTO && text_is_8bit(bytes, length, code_page)))
		return decode_8bit(bytes, length, code_page, cells);
	return decode_utf8(bytes, length, cells);
}

size_t text_encode(uint32_t code_point, char utf8[UTF8_MAX])
{
	if (text_is_control(code_point) || !utf8proc_codepoint_valid((int32_t)code_point))
		code_point = '?';
	return (size_t)utf8proc_encode_char((int32_t)code_point, (uint8_t *)utf8);
}

/* Such a character would reorder or break the line on which it is shown. */
static bool steers_layout(int32_t code_point)
{
	return code_point == 0x061c || code_point == 0x200e || code_point == 0x200f ||
	       (code_point >= 0x2028 && code_point <= 0x202e) ||
	       (code_point >= 0x2066 && code_point <= 0x2069);
}

char *text_escape(char *to, size_t size, const char *from)
{
	size_t length = strlen(from);
	size_t written = 0;

	for (size_t at = 0; at < length;) {
		char escaped[sizeof("\\xNN")];
		int32_t code_point;
		size_t used = read_utf8(from + at, length - at, &code_point);
		const char *piece = from + at;
		size_t piece_length = used;

		if (code_point < 0 || text_is_control((uint32_t)code_point) ||
		    steers_layout(code_point)) {
			piece = escaped;
			piece_length = (size_t)snprintf(escaped, sizeof(escaped), "\\x%02x",
							(uint8_t)from[at]);
			used = 1;
		}
		if (written + piece_length >= size)
			break;
		memcpy(to + written, piece, piece_length);
		written += piece_length;
		at += used;
	}
	to[written] = '\0';
	return to;
}

char *text_quote(char *to, size_t size, const char *from)
{
	size_t length = strlen(from);
	bool is_utf8 = text_is_utf8(from, length);
	size_t written = 0;

	to[written++] = '"';
	for (size_t at = 0; at < length;) {
		int32_t code_point = (uint8_t)from[at];
		char piece[UTF8_MAX + 1] = "\\";
		size_t piece_length;

		at += is_utf8 ? read_utf8(from + at, length - at, &code_point) : 1;
		piece_length = code_point == '"' || code_point == '\\';
		piece_length += text_encode((uint32_t)code_point, piece + piece_length);
		if (written + piece_length + sizeof("\"") > size)
			break;
		memcpy(to + written, piece, piece_length);
		written += piece_length;
	}
	to[written++] = '"';
	to[written] = '\0';
	return to;
}
