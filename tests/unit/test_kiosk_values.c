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
	      { JSON, "big", "123456789012345678901234" },
	      { "[1798135200123]", "[0]", "1798135200123" },
	      { "\xef\xbb\xbf[\r\n true]", "[0]", "true" },
	      { "{\"a\": \"{time}\\n\\u001b[1m\\u0000\\\"\"}", "a", "{time}  \"" });
}

static void json_values_keep_their_meaning(void **state)
{
#define ODD                                                                                        \
	"{\"n\": NaN, \"i\": -Infinity, \"o\": 1e999, \"s\": \"a\\ud83d\", \"\\udc00\": 1, \"ok\": \"\\ud83d\\ude00\\\\ud83d NaN\"}"
	CHECK({ "[9007199254740993]", "[0]", "9007199254740993" },
	      { "[-18446744073709551617]", "[0]", "-18446744073709551617" },
	      { "[1922968129023.4, 1.234e-5]", "[0]", "1922968129023.4" },
	      { "[1922968129023.4, 1.234e-5]", "[1]", "0.00001234" }, { "[-0.0]", "[0]", "0" },
	      { ODD, "ok", "😀\\ud83d NaN" }, { "[NaN, 2]", "[1]", "2" },
	      { ODD, "n", "--", "{v n}: the field is NaN or infinite" },
	      { ODD, "i", "--", "NaN or infinite" }, { ODD, "o", "--", "NaN or infinite" },
	      { ODD, "s", "--", "a lone surrogate" });
	check_condition("[9007199254740993]", "{v [0]} = 9007199254740992", false);
	check_condition("[9007199254740993]", "{v [0]} = 9007199254740993", true);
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
	      { "# note\n{\n\"a\": 1\n}", "a", "--", "other text stands before the JSON" },
	      { "<html>", "a", "--", "\"<html>\" is not JSON, XML or key=value lines" });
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

#ifdef HAVE_EXPAT

#define FEED                                                                                       \
	"<?xml version=\"1.0\"?>\n<rss><channel><title>\n  News </title>"                          \
	"<item id=\"1\"><title>Q&amp;A &#233;</title></item><ttl unit=\"min\">5</ttl>"             \
	"<item><title><![CDATA[a <b> & c]]></title><dc:by>x <i>y</i> z</dc:by></item>"             \
	"<empty/></channel></rss>"

static void a_path_picks_from_xml(void **state)
{
	CHECK({ FEED, "rss.channel.title", "News" }, { FEED, "rss.channel.item[0].title", "Q&A é" },
	      { FEED, "rss.channel.item[-1].title", "a <b> & c" },
	      { FEED, "rss.channel.item[0].@id", "1" }, { FEED, "rss.channel.ttl", "5" },
	      { FEED, "rss.channel.ttl.@unit", "min" }, { FEED, "rss.channel.empty", "" },
	      { FEED, "rss.channel.item[1].dc:by", "x y z" },
	      { FEED, "rss.channel[0].ttl[-1]", "5" },
	      { FEED, "rss.channel.ttl[1]", "--", "no such field" },
	      { FEED, "rss.channel", "--", "the fields there are title, item, ttl, empty" },
	      { "<a><b>1</b></a>", "a.b", "1" }, { "<b>\nx=1\n<br>", "x", "1" },
	      { "<a><b>1</a>", "a.b", "--",
		"the XML is wrong at line 1, column 10: mismatched tag" },
	      { "<?xml version=\"1.0\"?><a><b>1</b>", "a.b", "--", "the XML is wrong" });
}

static void xml_reads_nothing_from_outside_and_has_limits(void **state)
{
	static char text[8 * FIELD_COUNT_MAX];
	char *end = stpcpy(text, "<a>");

	bench_write("other", "private");
	CHECK({ "<!DOCTYPE a [<!ENTITY e SYSTEM \"other\">]><a>&e;</a>", "a", "--", "never read" },
	      { "<!DOCTYPE a SYSTEM \"other\"><a>&nbsp;</a>", "a", "&nbsp;" },
	      { "<!DOCTYPE a [<!ENTITY e \"own\">]><a>&e;</a>", "a", "own" });

	for (int i = 0; i < FIELD_COUNT_MAX; i++)
		end = stpcpy(end, "<b/>");
	stpcpy(end, "</a>");
	check_cases(&(struct value_case){ text, "a", "--", "more than 50000 values" }, 1);

	end = text;
	for (int i = 0; i < 1000; i++)
		end = stpcpy(end, "<a>");
	check_cases(&(struct value_case){ text, "a", "--", "nested more than 32 deep" }, 1);

	end = stpcpy(text, "<!DOCTYPE a [<!ENTITY e0 \"0123456789\">");
	for (int i = 0; i < 30; i++)
		end += sprintf(end, "<!ENTITY e%d \"&e%d;&e%d;\">", i + 1, i, i);
	stpcpy(end, "]><a>&e30;</a>");
	check_cases(&(struct value_case){ text, "a", "--", "entities that make it too large" }, 1);
}

#else

static void xml_is_refused_in_plain_words(void **state)
{
	CHECK({ "<a>1</a>", "a", "--", "built without expat" });
}

#endif

static void lines_of_a_name_and_a_value_are_fields(void **state)
{
#define METRICS                                                                                    \
	"# HELP up Whether it is\nup 1\njob:rate5m 0.25 1798135200000\nnr_free_pages\t123\n"       \
	"free{disk=\"sda\",at=\"/a} b\"} 1.6777216e+07\ncpu 1 2 3\nstate of things\nstate=up"
	CHECK({ METRICS, "up", "1" }, { METRICS, "job:rate5m", "0.25" },
	      { METRICS, "nr_free_pages", "123" }, { METRICS, "cpu | column 2", "2" },
	      { "free{disk=\"sda\"} 1.6777216e+07\nfree{disk=\"sdb\"} 1", "free[disk=\"sda\"]",
		"16777216" },
	      { METRICS, "state", "up" }, { METRICS, "HELP", "--", "no such field" },
	      { "a=5 # note", "a", "5" }, { "a = \"x # y\" #note", "a", "x # y" },
	      { "a=Track #1", "a", "Track #1" }, { "a=#fff", "a", "#fff" },
	      { "a= # none", "a", "" });
}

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
	      { "12 345 W", "| decimals 1", "12345.0" }, { "1.234,5", "| decimals 1", "1234.5" },
	      { "1'234", "| decimals 0", "1234" }, { "−5,5 °C", "| decimals 1", "-5.5" },
	      { "3.306", "| decimals 1", "3.3" },
	      { "3.306", "| decimal-mark comma | decimals 1", "3306.0" },
	      { "3,306", "| decimals 1", "--",
		"{v}: \"3,306\" has an ambiguous comma; add \"| decimal-mark comma\"" },
	      { "3,306", "| decimal-mark point | decimals 1", "3306.0" },
	      { "3,306", "| decimal-mark comma | decimals 1", "3.3" }, { "3,306", "", "3,306" },
	      { "300", "| offset -273,15 | unit celsius", " 27°C" },
	      { "100", "| offset 32 | scale 1.8", "212" });
}

static void csv_quotes_protect_but_inches_do_not(void **state)
{
	CHECK({ "09:00;27\" Monitor;14:00", "| column 3;", "14:00" },
	      { "27\" TV;24\" TV;x", "| column 2;", "24\" TV" },
	      { "a,\"say \"\"hi, you\"\"\",c", "| column 2,", "say \"hi, you\"" },
	      { "a,\"say \"\"hi, you\"\"\",c", "| column 3,", "c" },
	      { "a,\"\",c", "| column 2,", "" }, { "\"open,b", "| column 2,", "b" },
	      { "k=\"a,b\",c", "| column 2,", "c" });
}

static void a_number_is_read_whole_or_fails(void **state)
{
	CHECK({ "5 404.log", "| unit number", "5" }, { "72G", "| unit bytes", " 72G" },
	      { "45 100", "| unit number", "45100",
		"\"45 100\" is read as 45100; for one of several numbers add \"| column N\"" },
	      { "45 100", "| unit number | decimal-mark point", "45100" },
	      { "MemTotal:  16384 kB", "MemTotal | unit bytes", " 16M" },
	      { "16384 kB", "| scale 1024 | unit bytes", " 16M", "leave scale out" },
	      { "12.5 GB", "| decimals 1", "12.5", "12.5 is shown without its suffix" },
	      { "3000K", "| unit number", "3000", "for a size, use \"| unit bytes\"" },
	      { "2G", "| unit number | when > 1G: big", "big" },
	      { "300K", "| offset -273.15 | decimals 0", "27" },
	      { "1:30", "| unit number", "--", "{v}: \"1:30\" is more than one number" },
	      { "1:30", "| when < 5: short", "1:30" });
	captured_log_reset();
	check_condition("916G", "{v} > 10G", true);
	check_condition("916M", "{v} > 10G", false);
	check_condition("1,8T", "{v} 1T..2T", true);
	check_condition("a=916M\nb=10G", "{v a} < {v b}", true);
	check_condition("3.9kW", "{v | unit si W} > 3.85k", true);
	check_condition("0.2", "{v | unit si s} < 250ms", true);
	assert_string_equal(captured_log(), "");
	check_condition("72G", "{v} > 100", true);
	assert_contains(captured_log(), "{v}: a size is compared in bytes, here with 100;");
}

static void numbers_are_written_to_be_read(void **state)
{
	CHECK({ "1922968129023.4", "| unit number", "1922968129023.4" },
	      { "1.234e-5", "| unit number", "0.00001234" },
	      { "273.16", "| offset -273.15", "0.01" }, { "3906", "| unit si W", "3.9kW" },
	      { "0.000000271", "| unit si s", "271ns" }, { "999.6", "| unit si", "1.0k" },
	      { "0", "| unit si W", "   0W" }, { "-0.0123", "| unit si A | decimals 1", "-12.3mA" },
	      { "1234567.891", "| thousands , | decimals 2", "1,234,567.89" },
	      { "-1234.5", "| thousands .", "-1.234,5" },
	      { "123456", "| thousands space", "123 456" },
	      { "9007199254740993", "| thousands", "9,007,199,254,740,993" },
	      { "2.34", "| sign | decimals 1 | unit percent | width 0", "+2.3%" },
	      { "-2", "| sign", "-2" }, { "0.01", "| sign | decimals 1", "0.0" },
	      { "187.9", "| unit clock", "3:07" }, { "62:03", "| unit clock", "1:02:03" });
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
	check_condition("1..3", "{v} = '1..3'", true);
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
	      { "2026-02-29", "| time", "--", "is a day that the calendar does not have" },
	      { "05/01/2026", "| until", "     --", "either way round" },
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
		BENCH_TEST(json_values_keep_their_meaning),
		BENCH_TEST(a_wrong_path_fails_and_the_log_lists_the_fields),
		BENCH_TEST(a_missing_field_fails_its_placeholder_alone),
		BENCH_TEST(json_beyond_the_limits_fails_clearly),
		BENCH_TEST(conditions_understand_json),
#else
		BENCH_TEST(json_is_refused_in_plain_words),
#endif
#ifdef HAVE_EXPAT
		BENCH_TEST(a_path_picks_from_xml),
		BENCH_TEST(xml_reads_nothing_from_outside_and_has_limits),
#else
		BENCH_TEST(xml_is_refused_in_plain_words),
#endif
		BENCH_TEST(lines_of_a_name_and_a_value_are_fields),
		BENCH_TEST(plain_text_has_keys_lines_and_columns),
		BENCH_TEST(numbers_are_read_as_people_write_them),
		BENCH_TEST(csv_quotes_protect_but_inches_do_not),
		BENCH_TEST(a_number_is_read_whole_or_fails),
		BENCH_TEST(numbers_are_written_to_be_read),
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
