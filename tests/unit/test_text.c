/* test_text.c - bytes to cells, and back to safe text. */
#include <stdlib.h>
#include <string.h>

#include "base/text/text.h"
#include "tests/unit/unit.h"

/* Decodes into exactly the promised room, and writes the cells out again as UTF-8. */
static const char *decoded(const char *bytes, enum text_encoding encoding)
{
	static char result[256];
	uint32_t *cells = calloc(strlen(bytes), sizeof(*cells));
	size_t count = text_decode(bytes, strlen(bytes), encoding, cells);
	size_t length = 0;

	for (size_t i = 0; i < count; i++)
		length += text_encode(cells[i], result + length);
	result[length] = '\0';
	free(cells);
	return result;
}

static void utf8_is_read_as_utf8_and_all_else_as_latin1(void **state)
{
	assert_string_equal(decoded("Łódź 21°C", TEXT_AUTO), "Łódź 21°C");
	assert_string_equal(decoded("21\xb0 K\xf6ln", TEXT_AUTO), "21° Köln");
	assert_string_equal(decoded("\xc3\xb6\xf6", TEXT_AUTO), "Ã¶ö");
}

static void an_encoding_can_be_forced(void **state)
{
	uint32_t cells[3];

	assert_string_equal(decoded("ö", TEXT_LATIN1), "Ã¶");
	assert_string_equal(decoded("ö\xf6!", TEXT_UTF8), "ö\xef\xbf\xbd!");
	assert_int_equal(text_decode("\x01\xc3\xb6", 3, TEXT_RAW, cells), 3);
	assert_memory_equal(cells, ((uint32_t[]){ 0x01, 0xc3, 0xb6 }), sizeof(cells));
}

static void a_cluster_takes_one_cell(void **state)
{
	char piled[200] = "e";

	assert_string_equal(decoded("e\u0301a\u0328", TEXT_AUTO), "éą");
	assert_string_equal(decoded("q\u0301!", TEXT_AUTO), "q!");
	assert_string_equal(decoded("\u212b\u2126", TEXT_AUTO), "\u00c5\u03a9");
	assert_string_equal(decoded("\u2665\ufe0f!", TEXT_AUTO), "\u2665!");
	assert_string_equal(decoded("\U0001f468\u200d\U0001f467!", TEXT_AUTO), "\U0001f468!");

	for (size_t at = 1; at + 3 < sizeof(piled); at += 2)
		memcpy(piled + at, "\u0301", 3);
	assert_string_equal(decoded(piled, TEXT_AUTO), "é");
}

static void controls_are_spaces_and_invisibles_are_nothing(void **state)
{
	assert_string_equal(decoded("a\tb\x01\x7f!", TEXT_AUTO), "a b  !");
	assert_string_equal(decoded("é\x1b\xc2\x85!", TEXT_AUTO), "é  !");
	assert_string_equal(decoded("\x9b\xe9", TEXT_AUTO), " é");
	assert_string_equal(decoded("\ufeffa\u200bb", TEXT_AUTO), "ab");
}

static void voiced_kana_take_two_cells(void **state)
{
	assert_string_equal(decoded("ｶﾞﾊﾟ", TEXT_AUTO), "ｶﾞﾊﾟ");
	assert_string_equal(decoded("ガパ", TEXT_AUTO), "カﾞハﾟ");
}

static void escaped_text_is_safe_and_cut_between_characters(void **state)
{
	char out[32];

	assert_string_equal(text_escape(out, sizeof(out), "é\n\x1b\xff\xc2\x9b"),
			    "é\\x0a\\x1b\\xff\\xc2\\x9b");
	assert_string_equal(text_escape(out, sizeof(out), "a\u200fb"), "a\\xe2\\x80\\x8fb");
	assert_string_equal(text_escape(out, 4, "éé"), "é");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(utf8_is_read_as_utf8_and_all_else_as_latin1),
		cmocka_unit_test(an_encoding_can_be_forced),
		cmocka_unit_test(a_cluster_takes_one_cell),
		cmocka_unit_test(controls_are_spaces_and_invisibles_are_nothing),
		cmocka_unit_test(voiced_kana_take_two_cells),
		cmocka_unit_test(escaped_text_is_safe_and_cut_between_characters),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
