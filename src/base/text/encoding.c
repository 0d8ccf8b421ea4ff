/* encoding.c - turns text into UTF-8, however an editor saved it or a program printed it. */
#include "base/text/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>
#include <wchar.h>

#include "base/macros.h"
#include "base/text/choice.h"
#include "base/text/text.h"

#define FILE_SIZE_MAX	(1024 * 1024)
#define BYTE_ORDER_MARK 0xfeff
#define REPLACEMENT	0xfffd

/* The most bytes of UTF-8 that one byte of any input becomes. */
#define GROWTH 3

/*
 * Only an encoding that the user names goes through iconv(3), whose modules are
 * often left out of small systems.
 */

/* What Windows-1252 has where Latin-1 has the C1 controls. */
static const uint16_t windows_1252[32] = {
	0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
	0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
	0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

struct encoding_output {
	char *text;
	size_t length;
	unsigned crs; /* in a row, just before */
	bool damaged; /* it had a NUL, or broken UTF-16 */
	unsigned line_ends, foreign_line;
};

static void put(struct encoding_output *output, int32_t code_point)
{
	bool ends_crlf = code_point == '\n' && output->crs;

	/* CR CR LF is one line end that was converted twice. */
	if (ends_crlf) {
		output->length -= output->crs - 1;
		output->line_ends -= output->crs - 1;
	}
	output->crs = code_point == '\r' ? output->crs + 1 : 0;
	output->damaged |= code_point == 0;
	/* Marks turn up in mid-file too, where files have been joined. */
	if (ends_crlf || code_point == BYTE_ORDER_MARK)
		return;
	if (code_point == '\r' || code_point == 0)
		code_point = code_point ? '\n' : ' ';
	output->line_ends += code_point == '\n';
	output->length +=
		(size_t)utf8proc_encode_char(code_point, (uint8_t *)output->text + output->length);
}

static int32_t utf16_unit(const uint8_t *bytes, enum encoding_form form)
{
	return form == ENCODING_UTF16BE ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static void decode_utf16(struct encoding_output *output, const uint8_t *bytes, size_t length,
			 enum encoding_form form)
{
	output->damaged |= length % 2;
	for (size_t at = 0; at + 2 <= length; at += 2) {
		int32_t unit = utf16_unit(bytes + at, form);
		int32_t next = at + 4 <= length ? utf16_unit(bytes + at + 2, form) : 0;

		if ((unit & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
			unit = 0x10000 + ((unit & 0x3ff) << 10 | (next & 0x3ff));
			at += 2;
		} else if ((unit & 0xf800) == 0xd800) {
			unit = REPLACEMENT;
			output->damaged = true;
		}
		put(output, unit);
	}
}

/*
 * Whether a line is UTF-8, perhaps with stray bytes, rather than Windows-1252
 * in which some neighbours happen to be valid UTF-8. A character outweighs two
 * stray bytes, unless it is as rare as those that É» and ß“ would spell.
 */
static bool is_mostly_utf8(const uint8_t *line, size_t length)
{
	size_t characters = 0, strays = 0;

	for (size_t at = 0; at < length;) {
		int32_t value;
		utf8proc_ssize_t used =
			utf8proc_iterate(line + at, (utf8proc_ssize_t)(length - at), &value);

		strays += used < 0;
		characters += used > 1 && !(value >= 0x180 && value < 0x380) &&
			      !(value >= 0x680 && value < 0x800);
		at += used < 0 ? 1 : (size_t)used;
	}
	return strays == 0 || strays < 3 * characters;
}

/* Western text seldom has three accented letters in a row, or two signs. Other scripts do. */
static bool looks_foreign(const uint8_t *line, size_t length)
{
	size_t run = 0, signs = 0;

	for (size_t at = 0; at < length && line[at] != '#' && line[at] != ';'; at++) {
		run = line[at] >= 0x80 ? run + 1 : 0;
		signs = line[at] >= 0x80 && line[at] < 0xc0 ? signs + 1 : 0;
		if (run == 3 || signs == 2)
			return true;
	}
	return false;
}

static void decode_line(struct encoding_output *output, const uint8_t *line, size_t length)
{
	bool is_utf8 = is_mostly_utf8(line, length);

	if (!is_utf8 && !output->foreign_line && looks_foreign(line, length))
		output->foreign_line = output->line_ends + 1;
	for (size_t at = 0; at < length;) {
		int32_t code_point;
		utf8proc_ssize_t used =
			utf8proc_iterate(line + at, (utf8proc_ssize_t)(length - at), &code_point);

		if (used < 0 || !is_utf8) {
			used = 1;
			code_point = line[at];
			if (code_point >= 0x80 && code_point < 0xa0)
				code_point = windows_1252[code_point - 0x80];
		}
		put(output, code_point);
		at += (size_t)used;
	}
}

/* Decides line by line, so that one old comment does not spoil a UTF-8 file. */
static void decode_8bit(struct encoding_output *output, const uint8_t *bytes, size_t length)
{
	size_t start = length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

	for (size_t at = start; at < length; at++) {
		if (bytes[at] == '\n' || bytes[at] == '\r' || at + 1 == length) {
			decode_line(output, bytes + start, at + 1 - start);
			start = at + 1;
		}
	}
}

/* Returns false if the encoding is unknown. */
static bool decode_named(struct encoding_output *output, const char *bytes, size_t length,
			 const char *encoding)
{
	iconv_t converter = iconv_open("WCHAR_T", encoding);
	char *from = (char *)bytes;
	const char *limit = output->text + length * GROWTH;

	if ((intptr_t)converter == -1)
		return false;
	/* The last round, without input, flushes a letter that was waiting for its accent. */
	for (bool last = false; !last;) {
		wchar_t wide[64];
		char *to = (char *)wide;
		size_t room = sizeof(wide) - sizeof(*wide);
		size_t count;
		bool failed;

		last = length == 0;
		failed = iconv(converter, last ? NULL : &from, &length, &to, &room) == (size_t)-1;
		count = (size_t)(to - (char *)wide) / sizeof(*wide);
		if (failed && errno != E2BIG && !last) {
			wide[count++] = REPLACEMENT;
			from++;
			length--;
		}
		for (size_t i = 0; i < count && output->text + output->length < limit; i++)
			put(output, (int32_t)wide[i]);
	}
	iconv_close(converter);
	return true;
}

/* The form that a name stands for. UTF-16 without a byte order is as Windows writes it. */
static enum encoding_form form_of(const char *encoding)
{
	static const struct text_choice forms[] = {
		{ "UTF-8", ENCODING_UTF8 },
		{ "UTF8", ENCODING_UTF8 },
		{ "UTF-16", ENCODING_UTF16LE },
		{ "UTF16", ENCODING_UTF16LE },
		{ "UTF-16LE", ENCODING_UTF16LE },
		{ "UTF16LE", ENCODING_UTF16LE },
		{ "UTF-16BE", ENCODING_UTF16BE },
		{ "UTF16BE", ENCODING_UTF16BE },
		{ NULL },
	};
	const struct text_choice *form = text_choice_find(forms, encoding);

	return form ? (enum encoding_form)form->value : ENCODING_BYTES;
}

enum encoding_form encoding_detect(const char *bytes, size_t length, const char *encoding)
{
	if (length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
		return ENCODING_UTF8;
	if (length >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0)
		return ENCODING_UTF16LE;
	if (length >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0)
		return ENCODING_UTF16BE;
	if (encoding)
		return form_of(encoding);
	/* Without a mark, UTF-16 shows in the zero halves of its first characters. */
	if (length >= 2 && length != 3 && bytes[0] && !bytes[1] && (length == 2 || !bytes[3]))
		return ENCODING_UTF16LE;
	if (length >= 2 && length != 3 && !bytes[0] && bytes[1] && (length == 2 || !bytes[2]))
		return ENCODING_UTF16BE;
	return ENCODING_BYTES;
}

/* The text is NULL after a failure. */
static struct encoding_output decode(const char *bytes, size_t length, enum encoding_form form,
				     const char *encoding)
{
	struct encoding_output output = { .text = malloc(length * GROWTH + UTF8_MAX) };

	if (!output.text)
		return output;
	if (form == ENCODING_UTF16LE || form == ENCODING_UTF16BE) {
		decode_utf16(&output, (const uint8_t *)bytes, length, form);
	} else if (form == ENCODING_UTF8 || !encoding) {
		decode_8bit(&output, (const uint8_t *)bytes, length);
	} else if (!decode_named(&output, bytes, length, encoding)) {
		free(output.text);
		return (struct encoding_output){ 0 };
	}
	output.text[output.length] = '\0';
	return output;
}

char *encoding_normalise(const char *bytes, size_t length, unsigned *foreign_line)
{
	/* A config file has no NULs and begins with ASCII, so its first character tells. */
	enum encoding_form form = encoding_detect(bytes, MIN(length, 2), NULL);
	struct encoding_output output = decode(bytes, length, form, NULL);

	if (foreign_line)
		*foreign_line = output.foreign_line;
	if (!output.damaged)
		return output.text;
	free(output.text);
	errno = EILSEQ;
	return NULL;
}

/* The end of the ECMA-48 sequence whose ESC is before `text`. None runs past its line. */
static const char *skip_escape(const char *text)
{
	char last_inner = *text == '[' ? '?' : '/';

	/* A window's title or a hyperlink, which ends in BEL or in another escape. */
	if (*text == ']') {
		text += strcspn(text, "\a\033\n");
		return text + (*text == '\a');
	}
	text += *text == '[';
	while (*text >= ' ' && *text <= last_inner)
		text++;
	return text + (*text > last_inner && *text <= '~');
}

char *encoding_clean_data(const char *bytes, size_t length, const char *encoding)
{
	char *text = decode(bytes, length, encoding_detect(bytes, length, encoding), encoding).text;
	char *to = text;

	if (!text)
		return NULL;
	for (const char *from = text; *from;) {
		if (*from == '\033')
			from = skip_escape(from + 1);
		else
			*to++ = *from++;
	}
	*to = '\0';
	return text;
}

/* Lines are found before they are decoded, so ASCII must stand for itself. */
bool encoding_is_known(const char *encoding)
{
	char *sample = NULL;
	bool known;

	if (form_of(encoding) != ENCODING_BYTES)
		return true;
	if (*encoding)
		sample = decode("a1\n", 3, ENCODING_BYTES, encoding).text;
	known = sample && strcmp(sample, "a1\n") == 0;
	free(sample);
	return known;
}

static char *read_stream(FILE *file, unsigned *foreign_line)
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
		text = encoding_normalise(bytes, length, foreign_line);
	free(bytes);
	return text;
}

char *encoding_read_file(const char *path, unsigned *foreign_line)
{
	FILE *file = fopen(path, "re");
	char *text;
	int error;

	if (!file)
		return NULL;
	text = read_stream(file, foreign_line);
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
