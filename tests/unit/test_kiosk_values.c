/* test_kiosk_values.c - picking a value from a source's data, and shaping it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/kiosk_bench.h"

#define SHOW(cols, line) bench_show(cols, 1, "[file v]\nPath=v\n[screen a]\nLine=" line)

#define MINUTE (60 * SECOND)
#define HOUR   (60 * MINUTE)

struct value_case {
	const char *data, *placeholder, *shown;
	const char *logged; /* part of the log; NULL if that must be empty */
};

static void check_cases(const struct value_case *cases, size_t count)
{
	char file[512];
	char expected[64];

	for (const struct value_case *each = cases; each < cases + count; each++) {
		captured_log_reset();
		bench_write("v", each->data);
		snprintf(file, sizeof(file), "[file v]\nPath=v\n[screen a]\nLine=<{v %s}>",
			 each->placeholder);
		snprintf(expected, sizeof(expected), "|<%s>|", each->shown);
		bench_show(lcd_cells_measure(each->shown) + 2, 1, file);
		assert_picture(expected);
		if (each->logged)
			assert_contains(captured_log(), each->logged);
		else
			assert_string_equal(captured_log(), "");
	}
}

#define CHECK(...)                                                                                 \
	do {                                                                                       \
		static const struct value_case cases[] = { __VA_ARGS__ };                          \
		check_cases(cases, ARRAY_SIZE(cases));                                             \
	} while (0)

static void check_condition(const char *data, const char *condition, bool holds)
{
	char file[256];

	bench_write("v", data);
	snprintf(file, sizeof(file), "[file v]\nPath=v\n[screen a]\nLine=a\nShowIf=%s", condition);
	bench_show(1, 1, file);
	if (strcmp(paper_priority(&bench.paper, "s1"), holds ? "info" : "hidden") != 0)
		fail_msg("%s is wrong for %s", condition, data);
}

#ifdef HAVE_JANSSON

#define JSON                                                                                       \
	"{\"a\": {\"b\": [1, {\"c\": \"x\\u00e9\"}, 2.50]}, \"t\": true, \"n\": null, \"p.q\": 7," \
	" \"p\": {\"r\": 8}, \"two words\": 3.306, \"big\": 123456789012345678901234, \"none\": []}"

static void a_path_picks_from_json(void **state)
{
	CHECK({ JSON, "a.b[0]", "1" }, { JSON, "a.b[1].c", "xé" }, { JSON, "a.b[-1]", "2.5" },
	      { JSON, "a.b.1.c", "xé" }, { JSON, ".a.b[0]", "1" }, { JSON, "$.a.b[0]", "1" },
	      { JSON, "t", "true" }, { JSON, "t | scale 5", "5" }, { JSON, "p.q", "7" },
	      { JSON, "p.r", "8" }, { JSON, "two words | decimal-mark comma | decimals 1", "3.3" },
	      { JSON, "big", "1.23456789012346e+23" },
	      { "[1798135200123]", "[0]", "1798135200123" },
	      { "\xef\xbb\xbf[\r\n true]", "[0]", "true" },
	      { "{\"a\": \"{time}\\n\\u001b[1m\\u0000\\\"\"}", "a", "{time}  \"" });
}

static void a_wrong_path_fails_and_the_log_lists_the_fields(void **state)
{
	CHECK({ JSON, "x", "--",
		"{v x}: there is no such field; the fields there are a, t, n, p.q, p," },
	      { JSON, "a.x", "--", "the fields there are b\n" },
	      { JSON, "a.b[3]", "--", "the list there has the items [0] to [2]" },
	      { JSON, "a.b[-4]", "--", "no such field" },
	      { JSON, "none[0]", "--", "the list there is empty" },
	      { JSON, "t.x", "--", "t has no fields" },
	      { JSON, "n | else ?", "?", "{v n}: the field is null; the fields there are a, t," },
	      { JSON, "p", "--", "{v p}: this is not a single value; the fields there are r" },
	      { "{\"a\": 1, \"b\"", "a", "--", "the JSON is wrong at line 1, column 12" },
	      { "<html>", "a", "--", "\"<html>\" is neither JSON nor key=value lines" });
}

static void a_missing_field_fails_its_placeholder_alone(void **state)
{
	bench_write("v", "{\"a\": 1}");
	SHOW(4, "{v a} {v b}");
	bench_wait(HOUR);
	assert_picture("|1 --|");
	assert_string_equal(strchr(captured_log(), '\n'), "\n");
	bench_write("v", "{\"a\": null, \"b\": 2}");
	bench_wait(SECOND);
	assert_picture("|-- 2|");
}

/* An array of `count` copies of an item, within `depth` brackets in all. */
static void write_array(int depth, int count, const char *item)
{
	FILE *file = fopen("v", "w");

	assert_non_null(file);
	for (int i = 0; i < depth; i++)
		fputc('[', file);
	for (int i = 0; i < count; i++)
		fprintf(file, "%s%s", i ? "," : "", item);
	for (int i = 0; i < depth; i++)
		fputc(']', file);
	assert_int_equal(fclose(file), 0);
}

static void json_beyond_the_limits_fails_clearly(void **state)
{
	write_array(1, FIELD_COUNT_MAX, "\"[,\\\"{\"");
	SHOW(4, "{v [-1]}");
	assert_picture("|[,\"{|");
	write_array(1, FIELD_COUNT_MAX + 1, "1");
	SHOW(2, "{v [0]}");
	assert_contains(captured_log(), "{v [0]}: the JSON has more than 50000 values");

	write_array(FIELD_DEPTH_MAX, 1, "1");
	SHOW(2, "{v 0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0}");
	assert_picture("|1 |");
	write_array(100000, 1, "1");
	SHOW(2, "{v [0]}");
	assert_contains(captured_log(), "{v [0]}: the JSON is nested more than 32 deep");

	write_array(1, 600000, "1");
	SHOW(2, "{v [0]}");
	assert_contains(captured_log(), "{v}: v is larger than its MaxSize of 1048576 bytes");
}

static void conditions_understand_json(void **state)
{
	check_condition("{\"a\": true}", "{v a}", true);
	check_condition("{\"a\": false}", "{v a}", false);
	check_condition("{\"a\": 0}", "{v a}", true);
	check_condition("{\"a\": [0]}", "{v a}", true);
	check_condition("{\"a\": []}", "{v a}", false);
	check_condition("{\"a\": null}", "{v a}", false);
	check_condition("{}", "{v a}", false);
	assert_string_equal(captured_log(), "");
	check_condition("{\"a\": false}", "{v a} = false", true);
	check_condition("{\"a\": 1}", "{v a} = 1.0", true);
	check_condition("{}", "{v a} fails", true);
}

#else

static void json_is_refused_in_plain_words(void **state)
{
	CHECK({ "{\"a\": 1}", "a", "--", "built without Jansson" });
}

#endif

static void plain_text_has_keys_lines_and_columns(void **state)
{
#define UPS                                                                                        \
	"[ups]\nbattery.charge: 98\nbattery: ok\n# x=1\nNAME=\"My UPS\"\n  time = 12:30  \nempty="
	CHECK({ UPS, "battery.charge | unit percent", " 98%" }, { UPS, "battery", "ok" },
	      { UPS, "NAME", "My UPS" }, { UPS, "time", "12:30" }, { UPS, "empty", "" },
	      { UPS, "x", "--", "the fields there are battery.charge, battery, NAME, time, empty" },
	      { "[ 12.5] boot\nstate=up", "state", "up" },
	      { "NAME  SIZE\ntank\t 1.8T", "| line 2 | column 2", "1.8T" },
	      { " a b", "| column 1", "a" },
	      { "a b", "| column 3", "--", "there is no column 3 in \"a b\"" },
	      { "a,\"b, c\", d ,", "| column 2 ,", "b, c" },
	      { "a,\"b, c\", d ,", "| column 3 ,", "d" }, { "a,\"b, c\", d ,", "| column 4 ,", "" },
	      { "a;21,5", "| column 2; | decimals 1", "21.5" },
	      { "a b\t\tc", "| column 3 tab", "c" });
}

static void numbers_are_read_as_people_write_them(void **state)
{
	CHECK({ "21,5", "| decimals 1", "21.5" }, { "1,234,567", "| decimals 1", "1234567.0" },
	      { "12 345", "| decimals 1", "12345.0" }, { "1.234,5", "| decimals 1", "1234.5" },
	      { "1'234", "| decimals 0", "1234" }, { "−5,5 °C", "| decimals 1", "-5.5" },
	      { "3.306", "| decimals 1", "3.3" },
	      { "3.306", "| decimal-mark comma | decimals 1", "3306.0" },
	      { "3,306", "| decimals 1", "--",
		"{v}: the comma in \"3,306\" is ambiguous; add \"| decimal-mark comma\"" },
	      { "3,306", "| decimal-mark point | decimals 1", "3306.0" },
	      { "3,306", "| decimal-mark comma | decimals 1", "3.3" }, { "3,306", "", "3,306" },
	      { "300", "| offset -273,15 | unit celsius", " 27°C" },
	      { "100", "| offset 32 | scale 1.8", "212" });
}

static void data_is_cleaned(void **state)
{
	static const char utf16[] = { '\xff', '\xfe', '2', 0, '1', 0, '\xb0', 0, '\r', 0, '\n', 0 };
	FILE *file;

	CHECK({ "\xef\xbb\xbf"
		"21.5\r\n",
		"| decimals 1", "21.5" },
	      { "a\r\nb\r\n", "", "a b" }, { "5 \x80", "", "5 €" },
	      { "\033[1;31m42\033[0m", "| decimals 0", "42" }, { "Łódź \xe9", "", "Łódź é" });
	check_condition("\xef\xbb\xbf", "{v}", false);
	check_condition("\xef\xbb\xbf", "{file v}", false);

	file = fopen("v", "w");
	assert_non_null(file);
	fwrite(utf16, 1, sizeof(utf16), file);
	fclose(file);
	SHOW(7, "{v} {file v}");
	assert_picture("|21° 21°|");
}

static void a_source_can_name_its_encoding(void **state)
{
	bench_write("v", "\xcc\xe8\xf0\n");
	bench_show(
		11, 1,
		"[file f]\nPath=v\nEncoding=CP1251\n[command c]\nRun=cat v\nEncoding=cp1251\n"
		"[stream s]\nRun=cat v; exec sleep 1000\nEncoding=CP1251\n[screen a]\nLine={f} {c} {s}");
	while (strcmp(paper_picture(&bench.paper, "s1"), "|Мир Мир Мир|") != 0) {
		assert_string_equal(captured_log(), "");
		assert_null(strstr(paper_picture(&bench.paper, "s1"), "Ì"));
		bench_wait_change();
	}
}

static void conditions_take_quotes_units_and_ranges(void **state)
{
	check_condition("Not charging", "{v} = \"Not charging\"", true);
	check_condition("Not charging", "{v} != 'Not charging'", false);
	check_condition("Not charging", "{v} = “Not charging”", true);
	check_condition("\"ok\"", "{v} = \"ok\"", true);
	check_condition("", "{v} = \"\"", true);
	check_condition("1..3", "{v} = 1..3", true);
	check_condition("10737418239", "{v} < 10GB", true);
	check_condition("10737418240", "{v} < 10 GiB", false);
	check_condition("2000", "{v} > 1.5 kB/s", true);
	check_condition("21,6", "{v} > 21,5°C", true);
	check_condition("299", "{v | unit duration} < 5m", true);
	check_condition("300", "{v | unit duration} < 5m", false);
	check_condition("-1", "{v} -1..2.5", true);
	check_condition("2.6", "{v} -1..2.5", false);
	check_condition("3,306", "{v | decimal-mark point} > 1000", true);
	assert_string_equal(captured_log(), "");
	check_condition("3,306", "{v} > 1000", false);
	assert_contains(captured_log(), "decimal-mark");
}

static void when_gives_a_word_or_an_icon(void **state)
{
#define SKY "| when 0: Clear | when 1..3: Cloudy | when unavailable: ? | when >= 95: Storm"
	CHECK({ "0", SKY, "Clear" }, { "3", SKY, "Cloudy" }, { "99", SKY, "Storm" },
	      { "45", SKY, "45" }, { "unavailable", SKY, "?" }, { "other", SKY, "other" },
	      { "45", SKY " | when: Rain", "Rain" }, { "on", "| when on: icon checkbox_on", "@" },
	      { "on", "| when on: \"icon x\"", "icon x" }, { "on", "| when != off:", "" },
	      { "12:30", "| when \"12:30\": a: b", "a: b" },
	      { "15000", "| scale 0.001 | unit percent | when < 20: low", " low" },
	      { "3,306", SKY, "--", "ambiguous" },
	      { NULL, "| when fails: icon heart_open", "@", "cannot read" });
}

/* It is midnight before Monday, 5 January 2026, UTC: 1767571200. */
static void timestamps_are_read_in_their_usual_forms(void **state)
{
#define LOCAL "| time %d %H:%M:%S"
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	CHECK({ "2026-01-05T10:20:30Z", LOCAL, "05 11:20:30" },
	      { "2026-07-05T10:20:30.123456+00:00", LOCAL, "05 12:20:30" },
	      { "2026-01-05T10:20-0530", LOCAL, "05 16:50:00" },
	      { "2026-01-05 10:20:30 +01", LOCAL, "05 10:20:30" },
	      { "2026-01-05 10:20:30 UTC", LOCAL, "05 11:20:30" },
	      { "2026-07-05T10:20", LOCAL, "05 10:20:00" },
	      { "20260105T102030Z", LOCAL, "05 11:20:30" }, { "2026-01-06", LOCAL, "06 00:00:00" },
	      { "1767571200", "| time", "01:00" }, { "1767571260.9", "| time", "01:01" },
	      { "1767571320000", "| time", "01:02" }, { "1767571380000000", "| time", "01:03" },
	      { "2026-02-29", "| time", "--",
		"is not a time such as 2026-12-24T18:00 or 1798135200" },
	      { "05/01/2026", "| until", "     --", "is not a time" },
	      { "2026-01-05T25:00", "| time", "--", "is not a time" });
}

static void until_and_since_count_in_steps(void **state)
{
	bench.tick.wall += 12 * HOUR;
	CHECK({ "2026-01-05T12:04:59Z", "| until", " 4m 59s" },
	      { "2026-01-05T12:04:59Z", "| until minutes", "4" },
	      { "2026-01-05T11:59:59Z", "| until minutes", "-1" },
	      { "2026-01-05T11:00Z", "| until", " 0m 00s" },
	      { "2026-01-03T09:00Z", "| since", " 2d 03h" },
	      { "2026-01-03T09:00Z", "| since hours", "51" }, { "2026-01-06", "| until days", "1" },
	      { "2026-01-05", "| until days | when 0: today", "today" },
	      { "2026-01-05", "| since days", "0" }, { "2026-01-04T23:59", "| since days", "1" },
	      { "01-05", "| until days", "0" }, { "01-04", "| until days", "364" },
	      { "12-25", "| since days", "11" }, { "17:00", "| until", " 5h 00m" },
	      { "9:00", "| until hours", "21" }, { "13:00", "| since hours", "23" });
}

static void a_countdown_ticks_between_samples(void **state)
{
	bench_write("v", "2026-01-05T00:10:00Z");
	bench_show(
		15, 1,
		"[file v]\nPath=v\nInterval=1h\n[screen a]\nLine={v | until} {date 2026-01-06 | until}");
	assert_picture("|10m 00s  1d 00h|");
	bench_write("v", NULL);
	bench_wait(SECOND);
	assert_picture("| 9m 59s 23h 59m|");
}

static void a_tilde_is_the_home_folder(void **state)
{
	setenv("HOME", bench.root, 1);
	bench_write("notes/v", "here");
	bench_show(9, 1, "[file v]\nPath=~/notes/v\n[screen a]\nLine={v} {file ~/notes/v}");
	assert_picture("|here here|");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
#ifdef HAVE_JANSSON
		BENCH_TEST(a_path_picks_from_json),
		BENCH_TEST(a_wrong_path_fails_and_the_log_lists_the_fields),
		BENCH_TEST(a_missing_field_fails_its_placeholder_alone),
		BENCH_TEST(json_beyond_the_limits_fails_clearly),
		BENCH_TEST(conditions_understand_json),
#else
		BENCH_TEST(json_is_refused_in_plain_words),
#endif
		BENCH_TEST(plain_text_has_keys_lines_and_columns),
		BENCH_TEST(numbers_are_read_as_people_write_them),
		BENCH_TEST(data_is_cleaned),
		BENCH_TEST(a_source_can_name_its_encoding),
		BENCH_TEST(conditions_take_quotes_units_and_ranges),
		BENCH_TEST(when_gives_a_word_or_an_icon),
		BENCH_TEST(timestamps_are_read_in_their_usual_forms),
		BENCH_TEST(until_and_since_count_in_steps),
		BENCH_TEST(a_countdown_ticks_between_samples),
		BENCH_TEST(a_tilde_is_the_home_folder),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
