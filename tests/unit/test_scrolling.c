/* test_scrolling.c - all that moves, frame by frame. */
#include "tests/unit/served.h"

/* What the first position of a text gets beyond its step, at speed 1. */
#define REST (5 * FRAME)

static struct peer *scroller(const char *data)
{
	char commands[128];

	serve("8x2", "");
	snprintf(commands, sizeof(commands), "widget_add s w scroller\nwidget_set s w %s", data);
	return join_with_screen(commands);
}

static void a_horizontal_scroller_bounces_and_holds_each_end(void **state)
{
	scroller("1 1 3 1 h 1 abcde");
	pass(REST);
	assert_string_equal(film(4, 8), "abc |bcd |cde |cde |bcd |abc |abc |bcd ");
	scroller("1 1 3 1 h 2 abcde");
	assert_string_equal(film(3, 10), "abc|abc|abc|abc|abc|abc|bcd|bcd|cde|cde");
	scroller("1 1 2 1 h -2 abcdef");
	pass(REST);
	assert_string_equal(film(2, 6), "ab|cd|ef|de|bc|ab");
}

static void a_marquee_rests_at_its_start_and_loops_with_half_a_box_of_blanks(void **state)
{
	scroller("1 1 4 1 m 1 abcde");
	assert_string_equal(film(5, 6), "abcd |abcd |abcd |abcd |abcd |abcd ");
	assert_string_equal(film(5, 8), "bcde |cde  |de   |e  a |  ab | abc |abcd |bcde ");
}

static void a_vertical_scroller_bounces_by_rows(void **state)
{
	scroller("1 1 2 2 v 1 aabbccd");
	assert_string_equal(film(2, 7), "aa|bb|cc|cc|bb|aa|aa");
	pass(FRAME);
	assert_string_equal(picture(), "cc      |d       ");
}

static void pages_follow_each_other_whole(void **state)
{
	scroller("1 1 2 2 p 2 aabbccdde");
	assert_string_equal(film(2, 5), "aa|aa|cc|cc|e ");
	assert_string_equal(picture(), "e       |        ");
	assert_string_equal(film(2, 2), "e |aa");
}

static void a_box_that_is_wider_than_the_panel_goes_by_the_panel(void **state)
{
	scroller("1 1 12 1 h 1 192.0.2.123");
	pass(REST);
	assert_string_equal(film(8, 4), "192.0.2.|92.0.2.1|2.0.2.12|.0.2.123");
	scroller("1 1 12 1 m 1 192.0.2.123");
	pass(REST + 3 * FRAME);
	assert_string_equal(film(8, 1), ".0.2.123");
	scroller("1 1 12 2 v 1 192.0.2.123");
	assert_string_equal(picture(), "192.0.2.|123     ");
}

static void a_slow_display_gets_fewer_and_longer_steps(void **state)
{
	struct peer *peer = scroller("1 1 3 1 h 1 a");

	((struct display_traits *)devices_traits(served_core()->devices))->frame_time = 2 * FRAME;
	tell(peer, "widget_set s w 1 1 3 1 h 1 abcdefgh");
	pass(MOMENT + 4 * FRAME);
	assert_string_equal(film(3, 9), "abc|abc|cde|cde|efg|efg|fgh|fgh|efg");
}

static void what_cannot_move_sets_no_timer(void **state)
{
	static const char *const still[] = { "1 1 3 1 h 0 abcde",	   "1 1 5 1 m 1 abcde",
					     "1 1 3 2 v 1 abcde",	   "9 1 11 1 h 1 abcde",
					     "1 3 3 3 h 1 abcde",	   "3 1 1 1 m 1 abcde",
					     "1 1 12 1 h 1 {padded      }" };

	for (size_t i = 0; i < ARRAY_SIZE(still); i++) {
		scroller(still[i]);
		assert_int_equal(next_wake_up(), NEVER);
	}
	scroller("1 1 3 1 h 16 abcde");
	assert_int_equal(next_wake_up(), 2 * SECOND);
}

static void a_speed_beyond_the_distance_jumps_from_end_to_end(void **state)
{
	scroller("1 1 3 1 h -2147483648 abcde");
	pass(REST);
	assert_string_equal(film(3, 4), "abc|cde|abc|cde");
}

static void new_text_starts_over_and_the_same_text_goes_on(void **state)
{
	struct peer *peer = scroller("1 1 3 1 h 1 abcdefgh");

	pass(REST);
	assert_string_equal(film(3, 2), "abc|bcd");
	tell(peer, "widget_set s w 1 1 3 1 h 1 abcdefgh");
	assert_string_equal(film(3, 2), "cde|def");
	tell(peer, "widget_set s w 1 1 3 1 h 1 ABCDEFGH");
	pass(MOMENT + REST);
	assert_string_equal(film(3, 3), "ABC|BCD|CDE");
}

static void clusters_scroll_as_one_cell(void **state)
{
	scroller("1 1 2 1 h 1 \"Ło\u0301dź\"");
	pass(REST);
	assert_string_equal(film(2, 3), "Łó|ód|dź");
}

static void title(const char *config)
{
	serve("8x1", config);
	join_with_screen("widget_add s w title\nwidget_set s w abcd");
}

static void a_long_title_runs_to_its_end_rests_and_runs_back(void **state)
{
	title("");
	pass(REST);
	assert_string_equal(film(5, 9), "## ab|## bc|## cd|## cd|## cd|## bc|## ab|## ab|## ab");
	title("TitleSpeed=7\n");
	pass(3 * FRAME);
	assert_string_equal(film(4, 8), "## a|## a|## a|## b|## b|## b|## c|## c");
	title("TitleSpeed=0\n");
	assert_string_equal(picture(), "## ab ##");
	assert_int_equal(next_wake_up(), NEVER);
}

static void a_frame_scrolls_every_kind_of_widget(void **state)
{
	serve("8x1", "");
	join_with_screen("widget_add s f frame\nwidget_set s f 1 1 8 1 8 4 v 1\n"
			 "widget_add s t title -in f\nwidget_set s t T\n"
			 "widget_add s i icon -in f\nwidget_set s i 2 2 FF\n"
			 "widget_add s v vbar -in f\nwidget_set s v 1 4 9\n"
			 "widget_add s c scroller -in f\nwidget_set s c 3 4 4 4 h 0 abc");
	assert_string_equal(film(4, 5), "## T| >> ||   || ab|## T");
}

static void a_frame_scrolls_sideways(void **state)
{
	serve("8x1", "");
	join_with_screen("widget_add s f frame\nwidget_set s f 2 1 4 1 5 1 h 1\n"
			 "widget_add s w string -in f\nwidget_set s w 1 1 abcde");
	pass(REST);
	assert_string_equal(film(5, 4), " abc | bcd | cde | abc ");
}

static void a_tall_screen_scrolls_within_its_duration(void **state)
{
	serve("8x2", "");
	join_with_screen("screen_set s -hgt 4 -duration 8\n"
			 "widget_add s w scroller\nwidget_set s w 1 1 1 4 v 0 abcd");
	assert_string_equal(film(1, 7), "a|a|b|b|c|c|a");
}

static void the_heartbeat_and_the_cursor_keep_their_rhythms(void **state)
{
	struct peer *peer;

	serve("1x1", "");
	join_with_screen("screen_set s -heartbeat open");
	assert_string_equal(film(1, 9), "-|#|-|#|#|#|#|#|-");
	assert_int_equal(canvas()->cells[0].kind, CELL_HEARTBEAT);
	serve("1x1", "Heartbeat=on\n");
	join_with_screen("");
	assert_string_equal(picture(), "-");

	serve("8x2", "");
	peer = join_with_screen("screen_set s -cursor under -cursor_x 3 -cursor_y 2");
	assert_int_equal(canvas()->cursor.style, CURSOR_UNDERLINE);
	assert_int_equal(canvas()->cursor.col * 10 + canvas()->cursor.row, 21);
	for (int frame = 0; frame < 8; frame++, pass(FRAME))
		assert_int_equal(canvas()->cursor_lit, frame % 4 >= 2);

	tell(peer, "screen_set s -wid 9 -cursor_x 9");
	pass(MOMENT);
	assert_int_equal(canvas()->cursor.style, CURSOR_OFF);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_horizontal_scroller_bounces_and_holds_each_end),
		cmocka_unit_test(a_marquee_rests_at_its_start_and_loops_with_half_a_box_of_blanks),
		cmocka_unit_test(a_vertical_scroller_bounces_by_rows),
		cmocka_unit_test(pages_follow_each_other_whole),
		cmocka_unit_test(a_box_that_is_wider_than_the_panel_goes_by_the_panel),
		cmocka_unit_test(a_slow_display_gets_fewer_and_longer_steps),
		cmocka_unit_test(what_cannot_move_sets_no_timer),
		cmocka_unit_test(a_speed_beyond_the_distance_jumps_from_end_to_end),
		cmocka_unit_test(new_text_starts_over_and_the_same_text_goes_on),
		cmocka_unit_test(clusters_scroll_as_one_cell),
		cmocka_unit_test(a_long_title_runs_to_its_end_rests_and_runs_back),
		cmocka_unit_test(a_frame_scrolls_every_kind_of_widget),
		cmocka_unit_test(a_frame_scrolls_sideways),
		cmocka_unit_test(a_tall_screen_scrolls_within_its_duration),
		cmocka_unit_test(the_heartbeat_and_the_cursor_keep_their_rhythms),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
