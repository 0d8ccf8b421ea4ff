/* test_kiosk_conditions.c - a test of a value means what it looks like, and may be unknown. */
#include <string.h>

#include "tests/unit/kiosk_bench.h"

#define FILES "\n[file a]\nPath=a\n[file b]\nPath=b\n"

static void write_both(const char *a, const char *b)
{
	bench_write("a", "");
	bench_write("b", "");
	bench_write("a", a);
	bench_write("b", b);
	captured_log_reset();
}

/* As a viewer can tell: by an alert, by a notice that there is no data, or by neither. */
static const char *truth_of(const char *condition, const char *a, const char *b)
{
	char file[512];

	snprintf(file, sizeof(file), "[screen s]\nLine={a}{b}\nAlertIf=%s" FILES, condition);
	write_both(a, b);
	bench_show(20, 2, file);
	if (strcmp(paper_priority(&bench.paper, "s1"), "alert") == 0)
		return "true";
	return paper_priority(&bench.paper, "s2") ? "unknown" : "false";
}

static void a_condition_is_true_false_or_unknown(void **state)
{
	static const struct {
		const char *condition, *a, *b, *truth;
	} cases[] = {
		{ "{a} > 5", "N/A", "", "unknown" },
		{ "{a} != ok", NULL, "", "unknown" },
		{ "{a t} < 5", "u=1", "", "unknown" },
		{ "{a} fails", NULL, "", "true" },
		{ "{a} > 5\nAlertIf={a} fails", NULL, "", "true" },
		{ "{a} > 5\nAlertIf={b} > 5", NULL, "6", "true" },
		{ "{a} > 5\nAlertIf={b} > 5", NULL, "4", "unknown" },
		{ "{a} > 5\nShowIf={b} = armed", "6", NULL, "unknown" },
		{ "{a} > 5\nShowIf={b} = armed", "4", NULL, "false" },
		{ "{a} > 5\nShowIf={b} = armed", NULL, "off", "false" },

		{ "{a}", NULL, "", "false" },
		{ "{a error}", "state=ok", "", "false" },
		{ "{a error}", "Unavailable", "", "unknown" },
#ifdef HAVE_EXPAT
		{ "{a status.error}", "<status><state>ok</state></status>", "", "false" },
#endif
		{ "{a error}", "<h1>Bad gateway</h1>", "", "unknown" },

		{ "{a} != {b}", "x", "x", "false" },
		{ "{a} != {b}", "x", "y", "true" },
		{ "{a} != {b}", "x", NULL, "unknown" },
		{ "{a} = {b | column 2}", "x", "y x", "true" },
		{ "{a} = {b | scale 10}", "15.0", "1.5", "true" },
		{ "{a} > {b}", "10", "9", "true" },
		{ "{a} > {b | offset 2}", "10", "9", "false" },
		{ "{a} > {b}", "10", "none", "unknown" },
		{ "{a} contains {b}", "OB DISCHRG", "OB", "true" },
		{ "{a} = {}", "{}", "", "true" },
		{ "{a} = \"{b}\" ", "{b}", "x", "true" },

		{ "{a} contains OB", "OB DISCHRG", "", "true" },
		{ "{a} contains OB", "OL CHRG", "", "false" },
		{ "{a} not contains OL", "OB", "", "true" },
		{ "{a} not contains OL", NULL, "", "unknown" },
		{ "{a} in OB, LB", "LB", "", "true" },
		{ "{a} in OB, LB", "B", "", "false" },
		{ "{a} IN \"a, b\", c", "a, b", "", "true" },
		{ "{a} not in ok, idle", "idle", "", "false" },
		{ "{a} not in ok, idle", "jammed", "", "true" },
		{ "{a | unit number} in 1, 2.5", "2.50", "", "true" },
		{ "{a | unit number} not in 1, 2, 3", "2", "", "false" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *truth = truth_of(cases[i].condition, cases[i].a, cases[i].b);

		if (strcmp(truth, cases[i].truth) != 0)
			fail_msg("case %zu, %s, is %s", i, cases[i].condition, truth);
		assert_null(strstr(captured_log(), "plain text"));
	}
}

static void a_literal_that_looks_like_more_keeps_its_meaning_and_is_warned_of(void **state)
{
	static const struct {
		const char *literal, *advice;
	} cases[] = {
		{ "OB or LB", "in A, B" },
		{ "OB, LB", "in A, B" },
		{ "OB|LB", "in A, B" },
		{ "*OB*", "contains TEXT" },
		{ "^OB", "contains TEXT" },

		{ "1..5", "as in 1..5" },
		{ "on and off", "ShowIf" },
		{ "{nobody}", "source's placeholder" },
		{ "{b} W", "source's placeholder" },
	};
	char condition[64];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(condition, sizeof(condition), "{a} = %s", cases[i].literal);
		assert_string_equal(truth_of(condition, "OB", ""), "false");
		assert_string_equal(truth_of(condition, cases[i].literal, ""), "true");
		assert_contains(captured_log(), cases[i].advice);
		snprintf(condition, sizeof(condition), "{a} = '%s'", cases[i].literal);
		assert_string_equal(truth_of(condition, cases[i].literal, ""), "true");
		assert_null(strstr(captured_log(), "plain text"));
	}
	bench_show(1, 1, "[screen s]\nLine={a | when OB, LB: x}" FILES);
	assert_contains(captured_log(),
			"f:2: warning: \"OB, LB\" is compared as plain text; for a list");
}

static void when_and_the_ends_of_a_bar_take_placeholders(void **state)
{
	static const struct {
		const char *line, *a, *b, *picture;
	} cases[] = {
		{ "{a | when > {b}: HOT | when: ok}", "81", "80", "|HOT |" },
		{ "{a | when > {b}: HOT | when: ok}", "80", "80", "|ok  |" },
		{ "{a | when > {b}: HOT | when > 0: ok}", "81", NULL, "|--  |" },
		{ "{a | when > {b}: HOT | when fails: ?}", "81", NULL, "|?   |" },
		{ "{a | when {b | column 2:}: same}", "x", "y:x", "|same|" },
		{ "{a | when > 80: HOT | when: ok}", "N/A", "", "|N/A |" },
		{ "{a | when > 80: HOT | when != 0: ok}", "N/A", "", "|N/A |" },
		{ "{a | when > 80: HOT | when N/A: none}", "N/A", "", "|none|" },
		{ "{a | when contains OB: batt | when: line}", "OB LB", "", "|batt|" },
		{ "{a | when in a, \"1:2\": x | when: y}", "1:2", "", "|x   |" },
		{ "{a | when in use: busy | when use: ?}", "in use", "", "|busy|" },
		{ "{a | when in use: busy | when use: ?}", "use", "", "|?   |" },
		{ "{a | bar . | max {b}}", "150", "300", "|==..|" },
		{ "{a | bar . | min {b lo} | max {b hi | scale 2}}", "250", "lo=200\nhi=200",
		  "|=...|" },
		{ "{a | bar . | max {b}}", "150", NULL, "|--  |" },
		{ "{a | graph | max {b}}", "150", "300", "|   5|" },
	};
	char file[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(file, sizeof(file), "[screen s]\nLine=%s" FILES, cases[i].line);
		write_both(cases[i].a, cases[i].b);
		bench_show(4, 1, file);
		assert_picture(cases[i].picture);
	}
}

static void an_operand_can_be_the_item(void **state)
{
	write_both("1 2\n5 4\n3 4", "2");
	bench_show(4, 2,
		   "[screen s]\nRowPerItem={a}\nShowIf={b} < {item}\n"
		   "Line={b | bar . | max {item | column 2}}" FILES);
	assert_picture("|==..||==..|");
}

static void a_screen_whose_condition_is_unknown_does_not_say_that_all_is_well(void **state)
{
	write_both("clean", "");
	bench_show(2, 1, "[screen s]\nShowIf={a} = clean\nLine=OK" FILES);
	assert_priority("info");
	bench_write("a", NULL);
	bench_wait(SECOND);
	assert_priority("hidden");
}

static void mistakes_name_the_right_form(void **state)
{
	static const struct {
		const char *key, *message;
	} cases[] = {
		{ "ShowIf={a} has OB", "in or contains" },
		{ "ShowIf={a} in OB,", "as in: in A, B" },
		{ "ShowIf={a} in {b}", "as in: in A, B" },
		{ "ShowIf={cpu} contains 1", "contains is for text" },
		{ "ShowIf={a} contains {cpu}", "contains is for text" },
		{ "ShowIf={a} > {b} + 1", "must be one placeholder" },
		{ "ShowIf={a} > {b", "must be one placeholder" },
		{ "ShowIf={a} > {c}", "there is no source \"c\"" },
		{ "ShowIf={a} > {b | bar}", "cannot have big, bar" },
		{ "Line={a | else {b}}", "without braces" },
		{ "Line={a | when 1: {b}}", "cannot hold a placeholder" },
		{ "Line={a | bar | max {b | max {a}}}", "lacks its closing }" },
		{ "Line={item.name}", "needs a RowPerItem" },
	};
	char file[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(file, sizeof(file), "[screen s]\nLine=x\n%s" FILES, cases[i].key);
		captured_log_reset();
		assert_null(kiosk_config_read(ini_parse("f", file, strlen(file), INI_PROSE), true));
		assert_contains(captured_log(), cases[i].message);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(a_condition_is_true_false_or_unknown),
		BENCH_TEST(a_literal_that_looks_like_more_keeps_its_meaning_and_is_warned_of),
		BENCH_TEST(when_and_the_ends_of_a_bar_take_placeholders),
		BENCH_TEST(an_operand_can_be_the_item),
		BENCH_TEST(a_screen_whose_condition_is_unknown_does_not_say_that_all_is_well),
		BENCH_TEST(mistakes_name_the_right_form),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
