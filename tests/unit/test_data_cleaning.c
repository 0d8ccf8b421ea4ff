/* test_data_cleaning.c - data reads the same whole and in pieces, however it was written. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/line_reader.h"
#include "base/text/text.h"
#include "tests/unit/unit.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
	const char *bytes;
	size_t length;
	const char *clean;
	const char *encoding;
} samples[] = {
	{ BYTES("21.5\r\nb\r\n"), "21.5\nb\n" },
	{ BYTES("\xef\xbb\xbf"
		"21.5\n"),
	  "21.5\n" },
	{ BYTES("a\r\r\nb\r\r\n"), "a\nb\n" },
	{ BYTES("\xef\xbb\xbf"), "" },
	{ BYTES("\xff\xfe"), "" },
	{ BYTES("\xff\xfe"
		"5\0\xac\x20\r\0\n\0\x0a\x01\n\0"),
	  "5€\nĊ\n" },
	{ BYTES("\xfe\xff\0"
		"5\xd8\x3d\xdd\x14\0\n"),
	  "5🔔\n" },
	{ BYTES("5\0\n\0"), "5\n" },
	{ BYTES("\0a\0b\0\n"), "ab\n" },
	{ BYTES("\xff\xfe\x3d\xd8"
		"a\0\n\0b"),
	  "\ufffda\n" },
	{ BYTES("\x1f\x04\0\x4e\n\0"), "П一\n", "utf-16le" },
	{ BYTES("a\0bc\n"), "a bc\n" },
	{ BYTES("5 \x80\n"), "5 €\n" },
	{ BYTES("\x84"
		"Fu\xdf\x93\n\xab"
		"CAF\xc9\xbb\n"),
	  "„Fuß“\n«CAFÉ»\n" },
	{ BYTES("Café 21\xb0"
		"C\n"),
	  "Café 21°C\n" },
	{ BYTES("\xffПривет\n"), "ÿПривет\n" },
	{ BYTES("\033[1;31m21.5\033[0m\033(B\n"), "21.5\n" },
	{ BYTES("\033]0;title\aa\033]8;;http://x\033\\b\033[\nc\n"), "ab\nc\n" },
	{ BYTES("\xcf\xf0\xe8\xe2\xe5\xf2\r\n\xcd\xb3\x98\n"), "Привет\nНі\ufffd\n", "CP1251" },
	{ BYTES("\xef\xbb\xbfП\nП\n"), "П\nП\n", "CP1251" },
	{ BYTES("\x93\xfa\x96\x7b\n"), "日本\n", "SHIFT_JIS" },
	{ BYTES("a\xe0\n"), "aא\n", "CP1255" },
};

static void print_line(void *context, const char *line)
{
	fprintf(context, "%s\n", line);
}

/* The lines of the bytes, fed `piece` at a time. The caller frees them. */
static char *read_in_pieces(const char *bytes, size_t length, size_t piece, const char *encoding)
{
	char *lines;
	size_t size;
	struct line_reader reader = { print_line, open_memstream(&lines, &size), encoding };

	for (size_t at = 0; at < length; at += piece)
		line_reader_feed(&reader, bytes + at, MIN(piece, length - at));
	line_reader_finish(&reader);
	fclose(reader.context);
	return lines;
}

static void each_sample_reads_right_whole_and_in_pieces(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		char *text = encoding_clean_data(samples[i].bytes, samples[i].length,
						 samples[i].encoding);

		assert_string_equal(text, samples[i].clean);
		free(text);
		for (size_t piece = 1; piece <= samples[i].length; piece++) {
			text = read_in_pieces(samples[i].bytes, samples[i].length, piece,
					      samples[i].encoding);
			assert_string_equal(text, samples[i].clean);
			free(text);
		}
	}
}

static void a_short_first_line_does_not_wait(void **state)
{
	char lines[8] = "";
	struct line_reader reader = { print_line, fmemopen(lines, sizeof(lines), "w") };

	line_reader_feed(&reader, BYTES("5\n"));
	fclose(reader.context);
	assert_string_equal(lines, "5\n");
}

static void any_bytes_give_valid_utf8_without_escapes(void **state)
{
	static const char *const encodings[] = { NULL, "UTF-16BE", "CP1251", "GB18030" };
	static const char awkward[] = "\0\033[]\r\n\xff\xfe\xd8\xdc\xc3\xe2\x80";
	struct dice dice = { 19 };

	for (int round = 0; round < 2000; round++) {
		const char *encoding = encodings[round / 500];
		char bytes[100];
		size_t length = dice_roll(&dice, sizeof(bytes));
		char *text;

		for (size_t i = 0; i < length; i++)
			bytes[i] = (char)(dice_roll(&dice, 2)
						  ? (int)dice_roll(&dice, 256)
						  : awkward[dice_roll(&dice, sizeof(awkward))]);
		text = round % 2 ? encoding_clean_data(bytes, length, encoding)
				 : read_in_pieces(bytes, length, 3, encoding);
		assert_true(text_is_utf8(text, strlen(text)));
		assert_null(strpbrk(text, "\033\r"));
		free(text);
	}
}

static void only_encodings_with_ascii_lines_are_known(void **state)
{
	assert_true(encoding_is_known("cp1251"));
	assert_true(encoding_is_known("KOI8-R"));
	assert_true(encoding_is_known("utf-16"));
	assert_false(encoding_is_known("UTF-32"));
	assert_false(encoding_is_known("klingon"));
	assert_false(encoding_is_known(""));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_sample_reads_right_whole_and_in_pieces),
		cmocka_unit_test(a_short_first_line_does_not_wait),
		cmocka_unit_test(any_bytes_give_valid_utf8_without_escapes),
		cmocka_unit_test(only_encodings_with_ascii_lines_are_known),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
