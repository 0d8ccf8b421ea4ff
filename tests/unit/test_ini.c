/* test_ini.c - INI files as people save them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/config/ini.h"
#include "base/config/schema.h"
#include "base/text/hours.h"
#include "tests/unit/unit.h"

/* The whole file as "[section] line:key=<value> ...", or "refused". */
static const char *read_bytes(const char *bytes, size_t length, enum ini_dialect dialect)
{
	static char listing[2048];
	struct ini *ini;
	FILE *out;

	captured_log_reset();
	ini = ini_parse("f", bytes, length, dialect);
	if (!ini)
		return "refused";
	listing[0] = '\0';
	out = fmemopen(listing, sizeof(listing), "w");
	for (size_t i = 0; i < ini_section_count(ini); i++) {
		struct ini_section section = ini_section_at(ini, i);

		fprintf(out, "[%s]", section.name);
		for (size_t j = 0; j < section.count; j++)
			fprintf(out, " %u:%s=<%s>", section.entries[j].line, section.entries[j].key,
				section.entries[j].value);
	}
	fclose(out);
	ini_free(ini);
	return listing;
}

#define READ(literal)	    read_bytes(literal, sizeof(literal) - 1, INI_SETTINGS)
#define READ_PROSE(literal) read_bytes(literal, sizeof(literal) - 1, INI_PROSE)

static void every_way_of_saving_reads_the_same(void **state)
{
	const char *clean = "[s] 2:k=<é>";

	assert_string_equal(READ("[s]\nk=é\n"), clean);
	assert_string_equal(READ("[s]\nk=é"), clean);
	assert_string_equal(READ("\xef\xbb\xbf[s]\r\nk=é\r\n"), clean);
	assert_string_equal(READ("[s]\rk=é\r"), clean);
	assert_string_equal(READ("[s]\nk=\xe9\n"), clean);
	assert_string_equal(READ("[s] # caf\xe9\nk=é\n"), clean);
	assert_string_equal(READ("\xff\xfe[\0s\0]\0\r\0\n\0k\0=\0\xe9\0"), clean);
	assert_string_equal(READ("\xfe\xff\0[\0s\0]\0\n\0k\0=\0\xe9"), clean);
	assert_string_equal(READ("[\0s\0]\0\n\0k\0=\0\xe9\0"), clean);
	assert_string_equal(READ("  [ S ]\t; note\n\tK\t=\té\t\n"), clean);
	assert_string_equal(READ("[s]\nk\xc2\xa0=\xc2\xa0é\xc2\xa0\n"), clean);
	assert_string_equal(READ("[s] # C:\\\nk=é#note \\\n"), clean);
	assert_string_equal(READ("[s]\nk = \"é\" ; note\n"), clean);
}

static void wide_and_windows_characters_survive(void **state)
{
	assert_string_equal(READ("\xff\xfe[\0s\0]\0\n\0k\0=\0\x3d\xd8\x14\xdd"), "[s] 2:k=<🔔>");
	assert_string_equal(READ("[s]\nk=5 \x80"), "[s] 2:k=<5 €>");
}

static void repeats_are_kept_in_order_and_sections_merge(void **state)
{
	assert_string_equal(READ("[a]\nk=1\n[b]\n[A]\nj=2\nK=3\n"),
			    "[a] 2:k=<1> 5:j=<2> 6:k=<3>[b]");
	assert_string_equal(READ("[a]\nk=1\n[a:b.c É]\nx.y:z=2\n"),
			    "[a] 2:k=<1>[a:b.c É] 4:x.y:z=<2>");
	assert_string_equal(READ(""), "");
}

static void values_arrive_whole(void **state)
{
	assert_string_equal(READ("[s]\na=\"\"\nb=\nc=''\nd='x'\ne=a=b\n"),
			    "[s] 2:a=<> 3:b=<> 4:c=<''> 5:d=<'x'> 6:e=<a=b>");
	assert_string_equal(READ("[s]\nk=\"  x\\\"y\\\\z\\n\\q #; 5%41 \"\n"),
			    "[s] 2:k=<  x\"y\\z\nq #; 5%41 >");
	assert_string_equal(READ("[s]\nk=C:\\\nj=20 x 4\n"), "[s] 2:k=<C:\\> 3:j=<20 x 4>");
}

static void prose_keeps_marks_that_touch_a_word(void **state)
{
	assert_string_equal(READ_PROSE("[s]\na=Order #5 # note\nb=date; uptime ;\nc=#1\nd= # note"),
			    "[s] 2:a=<Order #5> 3:b=<date; uptime> 4:c=<#1> 5:d=<>");
}

static void quotes_within_prose_are_text(void **state)
{
	assert_string_equal(READ_PROSE("[s]\na=\"Fresh\" and \"hot\" # note\nb=\"x\" # \"y\""),
			    "[s] 2:a=<\"Fresh\" and \"hot\"> 3:b=<x>");
}

struct sample_settings {
	const char *text, *token;
	int number;
	struct hours hours;
};

static const struct schema_key text_keys[] = {
	{ "Text", KEY_STRING, offsetof(struct sample_settings, text) },
	{ "Token", KEY_STRING, offsetof(struct sample_settings, token), .flags = KEY_SECRET },
	{ NULL },
};

static const struct schema_key other_keys[] = {
	{ "pin_D7", KEY_INT, offsetof(struct sample_settings, number), "0", 0, 99 },
	{ "Hours", KEY_CUSTOM, offsetof(struct sample_settings, hours), .syntax = &hours_syntax },
	{ NULL },
};

static const char *section_of(const char *key)
{
	return strcmp(key, "size") == 0 ? "panel" : NULL;
}

/* Reads a section through both tables. The caller frees the file. */
static struct ini *read_section(const char *lines, enum ini_dialect dialect,
				struct sample_settings *settings)
{
	char text[256];
	struct ini *ini;
	struct ini_section section;

	captured_log_reset();
	snprintf(text, sizeof(text), "[s]\n%s", lines);
	ini = ini_parse("f", text, strlen(text), dialect);
	ini_set_key_finder(ini, section_of);
	section = ini_section(ini, "s");
	schema_read_part(text_keys, &section, settings);
	schema_read_part(other_keys, &section, settings);
	schema_report_unknown((const struct schema_key *const[]){ text_keys, other_keys, NULL },
			      &section);
	return ini;
}

static const char *log_of(const char *lines, enum ini_dialect dialect)
{
	ini_free(read_section(lines, dialect, &(struct sample_settings){ 0 }));
	return captured_log();
}

static void a_comment_that_may_have_eaten_text_draws_a_warning(void **state)
{
	static const char *const eaten[] = {
		"Text=Order #12", "Text=Order # 12", "Text=Room #A",	   "Text=C#",
		"Text=#ff8000",	  "Text=Hi; there",  "Hours=9-12 ; 14-18",
	};
	static const char *const meant[] = {
		"Text=a # a note", "Text=a ; a note", "Text=a  # 12",	    "Text=a\t#12",
		"Text=a;",	   "Text=\"a\" # 12", "Text=\"Order #12\"", "pin_D7=5 # 6 on a Pi",
	};

	for (size_t i = 0; i < ARRAY_SIZE(eaten); i++)
		assert_contains(log_of(eaten[i], INI_SETTINGS), "which begins a comment");
	for (size_t i = 0; i < ARRAY_SIZE(meant); i++)
		assert_string_equal(log_of(meant[i], INI_SETTINGS), "");
	assert_contains(log_of("Text=Order # {n}", INI_PROSE), "f:2: warning: Text ends at the #");
	assert_contains(log_of("Text=Mon ; Wed", INI_PROSE), "Text ends at the ;");
	assert_string_equal(log_of("Text=Order #12 # a note", INI_PROSE), "");
}

static void each_doubtful_line_gets_its_own_advice(void **state)
{
	assert_contains(log_of("Hours=9-5", INI_PROSE), "Hours=9-5 means 09:00-05:00; write pm");
	assert_contains(log_of("pin_D7='5'", INI_SETTINGS), "part of pin_D7; remove them, or use");
	assert_string_equal(log_of("Text='a' and 'b'", INI_PROSE), "");
	assert_string_equal(log_of("Text=\"'a'\"", INI_PROSE), "");
	assert_contains(log_of("D7=22", INI_SETTINGS), "ignored; the nearest is pin_D7\n");
	assert_contains(log_of("Size=20x4", INI_SETTINGS), "ignored; it belongs in [panel]\n");
	assert_contains(log_of("Bogus=1", INI_SETTINGS), "so the line is ignored\n");
}

static void a_secret_is_never_printed(void **state)
{
	struct sample_settings settings = { 0 };
	struct ini *ini = read_section("Token=hunter2#x", INI_SETTINGS, &settings);
	char printed[128] = "";
	FILE *out = fmemopen(printed, sizeof(printed), "w");

	schema_print(text_keys, &settings, out);
	fclose(out);
	assert_string_equal(printed, "# Token is set, and not shown\n");
	assert_contains(captured_log(), "Token ends at the #");
	assert_null(strstr(captured_log(), "hunter2"));
	ini_free(ini);
}

static void mistakes_are_compared_by_what_they_are(void **state)
{
	struct sample_settings settings;
	struct ini *old = read_section("Bogus=1", INI_SETTINGS, &settings);
	struct ini *moved = read_section("\nBogus=2\n[s]", INI_SETTINGS, &settings);
	struct ini *other = read_section("Alow=1", INI_SETTINGS, &settings);

	assert_null(ini_new_mistake(moved, old));
	assert_contains(ini_new_mistake(other, old), "alow");
	assert_int_equal(ini_section(old, "s").repeat_line, 0);
	assert_int_equal(ini_section(moved, "s").repeat_line, 4);
	ini_free(old);
	ini_free(moved);
	ini_free(other);
}

static void mistakes_name_the_line_and_the_cause(void **state)
{
	static const char *const cases[][2] = {
		{ "k=1\n", "f:1: the key is outside any section" },
		{ "[s]\n\nword\n", "f:3: expected key=value" },
		{ "[s]\n=1\n", "f:2: expected key=value" },
		{ "[s\n", "f:1: the section's name lacks its closing ]" },
		{ "[]\n", "f:1: the section has no name" },
		{ "[s] k=1\n", "f:1: text follows the section's name" },
		{ "[s]\nk=\"open\\\"\n", "f:2: the closing quote is missing" },
		{ "[s]\nk=\"a\" b\n", "f:2: text follows the closing quote" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_string_equal(read_bytes(cases[i][0], strlen(cases[i][0]), INI_SETTINGS),
				    "refused");
		assert_contains(captured_log(), cases[i][1]);
	}
	assert_string_equal(READ("\177ELF\2\1\1\0\0"), "refused");
	assert_contains(captured_log(), "f: cannot be read: it is not a text file");
}

static void any_value_of_8_kib_arrives_whole(void **state)
{
	static char text[20000], value[8194];

	for (const char *filler = "0%'\\\"]="; *filler; filler++) {
		struct ini *ini;

		memset(value, *filler, 8192);
		value[0] = 'x';
		snprintf(text, sizeof(text), "#%09000d\n[s]\n%0200d=%s", 0, 0, value);
		ini = ini_parse("f", text, strlen(text), INI_SETTINGS);
		assert_string_equal(ini_section(ini, "s").entries[0].value, value);
		ini_free(ini);
	}
	snprintf(text, sizeof(text), "[s]\nk=%08193d", 0);
	assert_string_equal(read_bytes(text, strlen(text), INI_SETTINGS), "refused");
	assert_contains(captured_log(), "f:2: the value is longer than 8192 bytes");
}

static void a_long_file_keeps_its_order_and_merges_its_sections(void **state)
{
	enum {
		SECTIONS = 3000,
		KEYS = 4
	};
	size_t length;
	char *text;
	FILE *out = open_memstream(&text, &length);
	struct ini *ini;

	for (int i = 0; i < SECTIONS * KEYS; i += 2)
		fprintf(out, "[S:%d]\nK]:=%d\nk]:=%d\n", i / 2 % SECTIONS, i, i + 1);
	fclose(out);
	ini = ini_parse("f", text, length, INI_PROSE);
	assert_int_equal(ini_section_count(ini), SECTIONS);
	for (int i = 0; i < SECTIONS; i++) {
		struct ini_section section = ini_section_at(ini, (size_t)i);

		assert_int_equal(section.count, KEYS);
		assert_int_equal(section.repeat_line, 3 * (SECTIONS + i) + 1);
		assert_ptr_equal(ini_section(ini, section.name).entries, section.entries);
		for (int j = 0; j < KEYS; j++) {
			assert_string_equal(section.entries[j].key, "k]:");
			assert_int_equal(strtol(section.entries[j].value, NULL, 10),
					 2 * (j / 2 * SECTIONS + i) + j % 2);
		}
	}
	ini_free(ini);
	free(text);
}

static void a_file_in_another_code_page_draws_a_warning(void **state)
{
	static const char cp1251[] = "[s]\r\n# \xc4\xee\xec\r\nText=\xc4\xee\xec\r\n";
	static const char western[] = "[s]\nText=\xbd caf\xe9, a\xe7\xe3o\nText=ÄÖÜ\n";

	read_bytes(cp1251, strlen(cp1251), INI_PROSE);
	assert_contains(captured_log(), "f:3: warning: this line is not UTF-8");
	read_bytes(western, strlen(western), INI_PROSE);
	assert_string_equal(captured_log(), "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_way_of_saving_reads_the_same),
		cmocka_unit_test(wide_and_windows_characters_survive),
		cmocka_unit_test(repeats_are_kept_in_order_and_sections_merge),
		cmocka_unit_test(values_arrive_whole),
		cmocka_unit_test(prose_keeps_marks_that_touch_a_word),
		cmocka_unit_test(quotes_within_prose_are_text),
		cmocka_unit_test(a_comment_that_may_have_eaten_text_draws_a_warning),
		cmocka_unit_test(each_doubtful_line_gets_its_own_advice),
		cmocka_unit_test(a_file_in_another_code_page_draws_a_warning),
		cmocka_unit_test(a_secret_is_never_printed),
		cmocka_unit_test(mistakes_are_compared_by_what_they_are),
		cmocka_unit_test(mistakes_name_the_line_and_the_cause),
		cmocka_unit_test(any_value_of_8_kib_arrives_whole),
		cmocka_unit_test(a_long_file_keeps_its_order_and_merges_its_sections),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
