/* test_kiosk_screens.c - how lines are laid out, and when screens show. */
#include <string.h>

#include "tests/unit/kiosk_bench.h"

#define SHOW(cols, rows, keys) bench_show(cols, rows, "[screen a]\n" keys)

#define HOUR (3600 * SECOND)

static void spare_cells_go_to_fills_or_margins(void **state)
{
	SHOW(9, 4, "Align=center\nLine=ab\nLine={fill}ab\nLine=a{fill .}b{fill}c\nLine={{é}} #1");
	assert_picture("|   ab    |"
		       "|       ab|"
		       "|a...b   c|"
		       "| {é} #1  |");
}

static void only_the_widest_text_scrolls(void **state)
{
	bench_write("v", "A long title");
	SHOW(12, 3,
	     "Line={icon play} {file v}{fill}3:05\nLine=Now: {file v}\n"
	     "Line=<{file v | width 6}>");
	assert_picture("|@  A l~ 3:05|"
		       "|Now: A long~|"
		       "|<A lon~>    |");
	SHOW(8, 1, "Scroll=off\nLine={file v}");
	assert_picture("|A long t|");
	SHOW(8, 1, "Scroll=bounce\nScrollSpeed=slow\nLine={file v}");
	assert_contains(bench.paper.log, "1 1 8 1 h 5 \"A long title\"\n");
}

static void bars_stretch_and_stay_within_their_ends(void **state)
{
	bench_write("v", "45\n-7\n1e9\n1536");
	SHOW(12, 4,
	     "Line=[{file v | bar}]\nLine=[{file v | line 2 | bar .}]\n"
	     "Line={file v | line 3 | bar | width 4}{fill}x\n"
	     "Line={file v | line 4 | bar . | min 1K | max 2K} {file none | bar}");
	assert_picture("|[====-     ]|"
		       "|[..........]|"
		       "|====       x|"
		       "|==-.. --    |");
}

static void feed(const char *const *values)
{
	for (; *values; values++) {
		bench_write("v", *values);
		bench_wait(SECOND);
	}
}

static void a_graph_on_the_last_line_takes_the_rows_left(void **state)
{
	bench_write("v", "100");
	SHOW(7, 3, "Line=Top\nLine={file v | graph | max 100}");
	feed((const char *[]){ "50", "none", "0", "999", NULL });
	assert_picture("|Top    |"
		       "|  81  8|"
		       "|  88 18|");
}

static void a_graph_scales_itself_to_what_it_shows(void **state)
{
	bench_write("v", "700");
	SHOW(3, 1, "Line={file v | graph}");
	feed((const char *[]){ "100", "200", NULL });
	assert_picture("|823|");
	feed((const char *[]){ "0", NULL });
	assert_picture("|581|");
}

static void lines_flow_around_tall_things(void **state)
{
	bench.tick.wall += 12 * HOUR + 34 * (60 * SECOND);
	SHOW(20, 4, "Line={time | big}{fill}Mon\nLine=left\nLine={fill}right\nLine=scrolling");
	assert_picture("|111222:333444    Mon|"
		       "|111222:333444left   |"
		       "|111222:333444  right|"
		       "|111222:333444scroll~|");
}

static void big_digits_shrink_where_they_do_not_fit(void **state)
{
	bench_write("v", "21.5");
	SHOW(13, 2, "Line={time | big}");
	assert_picture("|000000:000000|"
		       "|000000:000000|");
	SHOW(12, 2, "Line={time | big}");
	assert_picture("|00:00       |"
		       "|            |");
	SHOW(16, 1, "Line={time | big}");
	assert_picture("|00:00           |");
	SHOW(11, 2, "Line={file v | big}");
	assert_picture("|222111 555 |"
		       "|222111.555 |");
}

static void the_largest_layout_that_fits_is_taken(void **state)
{
	static const char file[] = "[screen a]\nLine.6x1=wide\nLine=any\nLine.4x2=high";

	bench_show(5, 1, file);
	assert_picture("|any  |");
	bench_show(6, 1, file);
	assert_picture("|wide  |");
	bench_show(6, 2, file);
	assert_picture("|high  ||      |");
	SHOW(4, 1, "Line.20x4=x");
	assert_null(paper_priority(&bench.paper, "s1"));
	assert_contains(captured_log(), "no screen fits the display of 4x1");
}

static void lines_beyond_the_last_row_make_another_page(void **state)
{
	SHOW(1, 2, "Line=a\nLine=b\nLine=c");
	assert_picture("|a||b|");
	assert_string_equal(paper_picture(&bench.paper, "s2"), "|c|| |");
}

static void a_line_wraps_into_the_rows_that_no_other_needs(void **state)
{
	SHOW(8, 4, "Scroll=wrap\nLine=Light rain until 12\nLine=end");
	assert_picture("|Light   ||rain    ||until 12||end     |");
}

static void only_changes_are_sent(void **state)
{
	bench_write("v", "1");
	SHOW(8, 2, "Line=Still{fill}{file v}\nLine={file v | bar}");
	bench.paper.log[0] = '\0';
	bench_wait(30 * SECOND);
	assert_string_equal(bench.paper.log, "");
	feed((const char *[]){ "0", NULL });
	assert_string_equal(bench.paper.log, "widget_set s1 string0_1 8 1 \"0\"\n");
}

static void hidden_screens_are_not_sampled(void **state)
{
	bench_show(4, 1, "[screen a]\nLine=a\n[screen b]\nPriority=background\nLine={file v}");
	assert_true(bench.tick.next == NEVER);
	assert_string_equal(captured_log(), "");

	bench_show(4, 1, "[screen a]\nLine=a\n[screen b]\nLine={file v | graph | background}");
	assert_contains(captured_log(), "{file v}: cannot read v");
}

static void a_threshold_raises_an_alert_after_its_delay(void **state)
{
	bench_write("v", "80");
	SHOW(2, 1, "Priority=hidden\nAlertIf={file v} > 80\nAlertDelay=2\nLine={file v}");
	screen_list_set_visible(bench.screens, "s1", false);
	feed((const char *[]){ "81", "82", "79", "83", "84", NULL });
	assert_priority("hidden");
	feed((const char *[]){ "85", NULL });
	assert_priority("alert");
	assert_picture("|85|");
	assert_contains(bench.paper.log, "-backlight flash\n");

	feed((const char *[]){ "70", "70", NULL });
	assert_priority("alert");
	feed((const char *[]){ "70", NULL });
	assert_priority("hidden");
}

static void conditions_compare_numbers_and_text(void **state)
{
	static const struct {
		const char *file, *value;
		bool holds;
	} cases[] = {
#define IF(test) "[screen a]\nLine=a\nShowIf={file v}" test
		{ IF(""), "x", true },
		{ IF(""), "\n", false },
		{ IF(""), NULL, false },
		{ IF(" fails"), "", false },
		{ IF(" fails"), NULL, true },
		{ IF("= wide open"), "wide open\n", true },
		{ IF(" = on"), "one", false },
		{ IF(" != on"), "off", true },
		{ IF(" != on"), NULL, false },
		{ IF(" < 1.5K"), "1535", true },
		{ IF(" < 1.5K"), "1536", false },
		{ IF("<=9%"), "9", true },
		{ IF(" >= -2"), "-2.5", false },
		{ IF(" > 9"), "10", true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bench_write("v", cases[i].value);
		bench_show(1, 1, cases[i].file);
		assert_priority(cases[i].holds ? "info" : "hidden");
	}
}

static void hours_past_midnight_belong_to_the_day_before(void **state)
{
	/* From Monday's midnight, at half past each hour. */
	static const char expected[] = "##......####..........##"
				       "##......................"
				       "........................";
	char seen[sizeof(expected)] = "";

	SHOW(1, 1, "Line=a\nDays=friday – MON\nHours=8-12:00, 22:00 - 2");
	for (size_t hour = 0; hour < strlen(expected); hour++) {
		bench_wait(HOUR / 2);
		seen[hour] = strcmp(paper_priority(&bench.paper, "s1"), "info") == 0 ? '#' : '.';
		bench_wait(HOUR / 2);
	}
	assert_string_equal(seen, expected);

	bench_wait(32 * HOUR - 1);
	assert_priority("hidden");
	bench_wait(1);
	assert_priority("info");
}

static void a_key_is_held_only_while_its_screen_shows(void **state)
{
	SHOW(1, 1, "Line=a\n[action x]\nKey=ENTER\nScreen=A\nRun=true");
	assert_contains(bench.paper.log, "client_add_key -shared \"Enter\"\n");
	bench.paper.log[0] = '\0';
	bench_turn("");
	assert_string_equal(bench.paper.log, "client_del_key \"Enter\"\n");
}

#define LIST "[file v]\nPath=v\n"

static const char *picture_of(const char *id)
{
	const char *priority = paper_priority(&bench.paper, id);

	return priority && strcmp(priority, "hidden") != 0 ? paper_picture(&bench.paper, id)
							   : "none";
}

static void each_item_gets_rows_between_the_other_lines(void **state)
{
	bench_write("v", "a 1\n\nb 2\n");
	SHOW(3, 3,
	     "RowPerItem={v}\nLine=top\nLine={item | column 2}{fill}{item | column 1}\nLine=end\n" LIST);
	assert_picture("|top||1 a||2 b|");
	assert_string_equal(picture_of("s2"), "|end||   ||   |");
	feed((const char *[]){ "", NULL });
	assert_picture("|top||end||   |");
	assert_string_equal(picture_of("s2"), "none");
	bench_write("v", NULL);
	bench_wait(SECOND);
	assert_picture("|top||~ ~||end|");

	bench_write("v", "a\nb\nc");
	SHOW(1, 4, "RowPerItem={v}\nMaxItems=2\nLine={item}\nLine={item | when a: A}\n" LIST);
	assert_picture("|a||A||b||b|");
	assert_string_equal(picture_of("s2"), "none");
	feed((const char *[]){ "", NULL });
	assert_priority("hidden");
}

static void each_item_gets_a_screen_with_its_own_alert(void **state)
{
	bench_write("v", "1\n-1\n95");
	SHOW(2, 1, "ScreenPerItem={v}\nShowIf={item} > 0\nAlertIf={item} > 90\nLine={item}\n" LIST);
	assert_picture("|95|");
	assert_priority("alert");
	assert_string_equal(picture_of("s2"), "|1 |");
	assert_string_equal(paper_priority(&bench.paper, "s2"), "info");
	assert_string_equal(picture_of("s3"), "none");
	bench_write("v", NULL);
	bench_wait(SECOND);
	assert_picture("|--|");
	assert_string_equal(picture_of("s2"), "none");
}

static void a_list_that_grows_keeps_the_order_of_the_file(void **state)
{
	bench_write("v", "1");
	SHOW(1, 1, "ScreenPerItem={v}\nLine={item}\n[screen b]\nLine=b\n[screen c]\nLine=c\n" LIST);
	screen_list_set_visible(bench.screens, "s2", true);
	feed((const char *[]){ "1\n2", NULL });
	assert_string_equal(picture_of("s2"), "|b|");
	assert_string_equal(picture_of("s4"), "|2|");

	screen_list_set_visible(bench.screens, "s4", true);
	bench_update();
	assert_string_equal(picture_of("s2"), "none");
	assert_string_equal(picture_of("s6"), "|b|");
	assert_string_equal(picture_of("s7"), "|c|");
	bench.paper.log[0] = '\0';
	bench_wait(HOUR);
	assert_string_equal(bench.paper.log, "");
}

static void a_page_is_sampled_and_drawn_just_ahead_of_its_turn(void **state)
{
	bench_write("v", "1");
	bench_show(1, 1, "[kiosk]\nDuration=10\n[screen a]\nLine={v}\n[screen b]\nLine=b\n" LIST);
	bench_wait(10 * SECOND);
	bench_turn("s2");
	feed((const char *[]){ "2", "3", "4", "5", "6", "7", "8", NULL });
	assert_picture("|1|");
	bench_wait(3 * SECOND);
	assert_picture("|8|");

	/* A turn that is interrupted goes on for only the rest of its time. */
	bench_turn("s1");
	bench_wait(10 * SECOND);
	bench_turn("s2");
	bench_wait(6 * SECOND);
	bench_turn("");
	bench_turn("s2");
	feed((const char *[]){ "0", "0", "0", "0", NULL });
	assert_picture("|0|");

	/* Other clients may have their turns first, but one that covers the kiosk ends it. */
	bench_turn("");
	bench_wait(30 * SECOND);
	feed((const char *[]){ "9", NULL });
	assert_picture("|9|");
	bench_wait(HOUR);
	assert_true(bench.tick.next == NEVER);
}

static void an_interrupted_page_stays_current(void **state)
{
	bench_write("v", "1");
	bench_show(1, 1, "[kiosk]\nDuration=10\n[screen a]\nLine={v}\n[screen b]\nLine=b\n" LIST);
	bench_wait(2 * SECOND);
	bench_turn("");
	feed((const char *[]){ "2", "3", NULL });
	assert_picture("|3|");
}

static void a_reload_sends_only_what_has_changed(void **state)
{
#define FIRST "[screen a]\nLine=This text scrolls\n"
	bench_write("v", "1");
	bench_show(4, 1, FIRST "[screen b]\nLine={v}\n[screen c]\nLine=c\n" LIST);
	bench_turn("s2");
	bench.paper.log[0] = '\0';
	bench_reload(FIRST "[screen b]\nLine={v}\n[screen c]\nLine=c\n" LIST);
	assert_string_equal(bench.paper.log, "client_set -name \"glyphkiosk\"\n");

	bench_reload(FIRST "[screen b]\nLine={v}!\n[screen d]\nLine=d\n" LIST);
	assert_null(strstr(bench.paper.log, " s1"));
	assert_string_equal(picture_of("s2"), "|1!  |");
	assert_string_equal(picture_of("s3"), "none");
	assert_string_equal(picture_of("s4"), "|d   |");

	bench_reload("[screen b]\nDuration=9\nLine=b");
	assert_string_equal(picture_of("s2"), "none");
	assert_contains(bench.paper.log, "screen_set s5 -duration 72\n");
}

static void a_section_keeps_a_name_that_lists_use(void **state)
{
	bench_write("v", "x");
	SHOW(2, 1, "Line={item}{disks}\n[file item]\nPath=v\n[file disks]\nPath=v");
	assert_picture("|xx|");
}

/* Returns what a server that has lights and holds is sent in the first update. */
static const char *show_with_lights(const char *file)
{
	bench_show(1, 1, "[screen other]\nLine=x");
	bench.paper.server.since_0_2 = true;
	bench.paper.log[0] = '\0';
	bench_reload(file);
	return bench.paper.log;
}

static void screens_have_a_light_and_alerts_are_red(void **state)
{
	bench_write("v", "0");
	show_with_lights(
		"[kiosk]\nBrightness=300\n[screen a]\nLine=a\nColor=00ff00\nAlertIf={file v} > 0");
	assert_contains(bench.paper.log, "-color 00ff00\nscreen_set s2 -brightness 300\n");
	bench.paper.log[0] = '\0';
	feed((const char *[]){ "1", NULL });
	assert_contains(bench.paper.log, "-color ff0000\nscreen_set s2 -brightness open\n");
	bench.paper.log[0] = '\0';
	feed((const char *[]){ "0", NULL });
	assert_contains(bench.paper.log, "-color 00ff00\n");

	assert_contains(show_with_lights("[screen a]\nLine=a\nPriority=alert"), "-color ff0000\n");
	assert_null(
		strstr(show_with_lights("[screen a]\nLine=a\nPriority=alert\nAlertColor=default"),
		       "-color"));
}

static void only_a_screen_without_a_duration_is_held(void **state)
{
	assert_contains(show_with_lights("[screen a]\nLine=a"),
			"-duration 40\nscreen_set s2 -hold");
	assert_null(strstr(show_with_lights("[kiosk]\nDuration=2m\n[screen a]\nLine=a"), "-hold"));
	assert_contains(bench.paper.log, "-duration 960\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		BENCH_TEST(spare_cells_go_to_fills_or_margins),
		BENCH_TEST(only_the_widest_text_scrolls),
		BENCH_TEST(bars_stretch_and_stay_within_their_ends),
		BENCH_TEST(a_graph_on_the_last_line_takes_the_rows_left),
		BENCH_TEST(a_graph_scales_itself_to_what_it_shows),
		BENCH_TEST(lines_flow_around_tall_things),
		BENCH_TEST(big_digits_shrink_where_they_do_not_fit),
		BENCH_TEST(the_largest_layout_that_fits_is_taken),
		BENCH_TEST(lines_beyond_the_last_row_make_another_page),
		BENCH_TEST(a_line_wraps_into_the_rows_that_no_other_needs),
		BENCH_TEST(only_changes_are_sent),
		BENCH_TEST(hidden_screens_are_not_sampled),
		BENCH_TEST(a_threshold_raises_an_alert_after_its_delay),
		BENCH_TEST(conditions_compare_numbers_and_text),
		BENCH_TEST(hours_past_midnight_belong_to_the_day_before),
		BENCH_TEST(a_key_is_held_only_while_its_screen_shows),
		BENCH_TEST(each_item_gets_rows_between_the_other_lines),
		BENCH_TEST(each_item_gets_a_screen_with_its_own_alert),
		BENCH_TEST(a_list_that_grows_keeps_the_order_of_the_file),
		BENCH_TEST(a_page_is_sampled_and_drawn_just_ahead_of_its_turn),
		BENCH_TEST(an_interrupted_page_stays_current),
		BENCH_TEST(a_reload_sends_only_what_has_changed),
		BENCH_TEST(a_section_keeps_a_name_that_lists_use),
		BENCH_TEST(screens_have_a_light_and_alerts_are_red),
		BENCH_TEST(only_a_screen_without_a_duration_is_held),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
