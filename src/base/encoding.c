/* encoding.c - reads text files however an editor saved them. */
#include "base/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text.h"

#define FILE_SIZE_MAX	(1024 * 1024)
#define BYTE_ORDER_MARK 0xfeff

/* The most bytes of UTF-8 that one byte of any input becomes. */
#define GROWTH 3

/*
 * Decoding is done here rather than by iconv(3), whose modules are often left
 * out of small systems.
 */

/* What Windows-1252 has where Latin-1 has the C1 controls. */
static const uint16_t windows_1252[32] = {
	0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
	0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
	0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

struct output {
	char *text;
	size_t length;
	bool after_cr;
};

static void put(struct output *output, int32_t code_point)
{
	bool second_half_of_crlf = code_point == '\n' && output->after_cr;

	output->after_cr = code_point == '\r';
	/* Marks turn up in mid-file too, where files have been joined. */
	if (second_half_of_crlf || code_point == BYTE_ORDER_MARK)
		return;
	output->length += (size_t)utf8proc_encode_char(output->after_cr ? '\n' : code_point,
						       (uint8_t *)output->text + output->length);
}

/* `high` is the index of the more significant byte in each pair. */
static bool decode_utf16(struct output *output, const uint8_t *bytes, size_t length, size_t high)
{
	int32_t lead = 0;

	if (length % 2)
		return false;
	for (size_t at = 0; at < length; at += 2) {
		int32_t unit = bytes[at + high] << 8 | bytes[at + 1 - high];
		bool is_trail = (unit & 0xfc00) == 0xdc00;

		if (unit == 0 || is_trail != (lead != 0))
			return false;
		if ((unit & 0xfc00) == 0xd800) {
			lead = unit;
			continue;
		}
		put(output, is_trail ? 0x10000 + ((lead & 0x3ff) << 10 | (unit & 0x3ff)) : unit);
		lead = 0;
	}
	return lead == 0;
}

static void decode_line(struct output *output, const uint8_t *line, size_t length)
{
	bool is_utf8 = text_is_utf8((const char *)line, length);

	for (size_t at = 0; at < length;) {
		int32_t code_point = line[at];

		if (is_utf8) {
			at += (size_t)utf8proc_iterate(line + at, (utf8proc_ssize_t)(length - at),
						       &code_point);
		} else {
			at++;
			if (code_point >= 0x80 && code_point < 0xa0)
				code_point = windows_1252[code_point - 0x80];
		}
		put(output, code_point);
	}
}

/* Decides line by line, so that one old comment does not spoil a UTF-8 file. */
static bool decode_8bit(struct output *output, const uint8_t *bytes, size_t length)
{
	size_t start = 0;

	for (size_t at = 0; at < length; at++) {
		if (bytes[at] == 0)
			return false;
		if (bytes[at] == '\n' || bytes[at] == '\r' || at + 1 == length) {
			decode_line(output, bytes + start, at + 1 - start);
			start = at + 1;
		}
	}
	return true;
}

static bool decode(struct output *output, const uint8_t *bytes, size_t length)
{
	/* Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII. */
	if (length >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || bytes[1] == 0))
		return decode_utf16(output, bytes, length, 1);
	if (length >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || bytes[0] == 0))
		return decode_utf16(output, bytes, length, 0);
	if (length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
		return decode_8bit(output, bytes + 3, length - 3);
	return decode_8bit(output, bytes, length);
}

char *encoding_normalise(const char *bytes, size_t length)
{
	struct output output = { .text = malloc(length * GROWTH + 1) };

	if (!output.text)
		return NULL;
	if (!decode(&output, (const uint8_t *)bytes, length)) {
		free(output.text);
		errno = EILSEQ;
		return NULL;
	}
	output.text[output.length] = '\0';
	return output.text;
}

static char *read_stream(FILE *file)
{
	/* Large enough to be mapped: only the pages that are filled cost anything. */
	char *bytes = malloc(FILE_SIZE_MAX + 1);
	char *text = NULL;
	size_t length;

	if (!bytes)
		return NULL;
	length = fread(bytes, 1, FILE_SIZE_MAX + 1, file);
	if (length > FILE_SIZE_MAX)
		errno = EFBIG;
	else if (!ferror(file))
		text = encoding_normalise(bytes, length);
	free(bytes);
	return text;
}

char *encoding_read_file(const char *path)
{
	FILE *file = fopen(path, "re");
	char *text;
	int error;

	if (!file)
		return NULL;
	text = read_stream(file);
	error = errno;
	fclose(file);
	errno = error;
	return text;
}

size_t encoding_whole_length(const char *bytes, size_t length)
{
	for (size_t dropped = 0; dropped < UTF8_MAX && dropped < length; dropped++)
		if (text_is_utf8(bytes, length - dropped))
			return length - dropped;
	return length;
}

const char *encoding_strerror(int error)
{
	if (error == EILSEQ)
		return "it is not a text file; save it as UTF-8";
	if (error == EFBIG)
		return "it is larger than 1 MiB";
	return strerror(error);
}
