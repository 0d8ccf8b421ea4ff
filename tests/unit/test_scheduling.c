/* test_scheduling.c - which screen shows when, and what its owner is told. */
#include <string.h>

#include "tests/unit/served.h"

#define QUIET "ServerScreen=no\nHeartbeat=off\n"

/* A screen that shows its own id. */
static void add(struct peer *peer, const char *id, const char *options)
{
	tell(peer, "screen_add %s\nwidget_add %s w string\nwidget_set %s w 1 1 %s", id, id, id, id);
	if (*options)
		tell(peer, "screen_set %s %s", id, options);
}

static void screens_of_a_class_take_turns_in_order_of_creation(void **state)
{
	struct peer *one, *two;

	serve("1x1", QUIET);
	one = join();
	two = join();
	add(one, "a", "-priority hidden -duration 2");
	add(two, "b", "-duration 1");
	add(one, "c", "-duration 3");
	tell(one, "screen_set a -priority info");
	pass(MOMENT);
	assert_string_equal(film(1, 8), "a|a|b|c|c|c|a|a");
	assert_string_equal(heard(one),
			    "listen a\nignore a\nlisten c\nignore c\nlisten a\nignore a\n");
	assert_string_equal(heard(two), "listen b\nignore b\nlisten b\n");
}

static void wait_time_is_in_seconds_whatever_the_frame_rate(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET "WaitTime=2.5\nFrameInterval=10000\n");
	peer = join();
	add(peer, "a", "");
	add(peer, "b", "");
	pass(2500 * MILLISECOND);
	assert_string_equal(picture(), "a");
	pass(MOMENT);
	assert_string_equal(picture(), "b");
}

static void a_higher_class_takes_over_and_an_equal_one_waits(void **state)
{
	static const char *const rising[] = { "info", "foreground", "alert", "input" };
	struct peer *peer;
	char options[32];

	serve("1x1", QUIET);
	peer = join();
	for (size_t i = 0; i < ARRAY_SIZE(rising); i++) {
		char first[] = { (char)('a' + i), '\0' };
		char second[] = { (char)('A' + i), '\0' };

		snprintf(options, sizeof(options), "-priority %s", rising[i]);
		add(peer, first, options);
		pass(MOMENT);
		add(peer, second, options);
		pass(SECOND);
		assert_string_equal(picture(), first);
	}
	/* Input and alert screens do not rotate. */
	assert_int_equal(next_wake_up(), NEVER);
	tell(peer, "screen_del d\nscreen_del D");
	pass(60 * SECOND);
	assert_string_equal(picture(), "c");
}

static void numbers_name_classes(void **state)
{
	static const char *const cases[][2] = { { "1", "foreground" },
						{ "64", "foreground" },
						{ "65", "info" },
						{ "191", "info" },
						{ "192", "background" } };
	struct peer *peer;

	serve("1x1", QUIET);
	peer = join();
	add(peer, "a", "");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_contains(ask(peer, "screen_set a -priority %s\nstatus", cases[i][0]),
				cases[i][1]);
}

static void a_hidden_screen_leaves_the_servers_up(void **state)
{
	struct peer *peer;

	serve("16x2", QUIET);
	peer = join();
	add(peer, "a", "-priority hidden");
	pass(60 * SECOND);
	assert_string_equal(picture(), "## glyphd ######|Cli: 1  Scr: 1  ");
	assert_string_equal(heard(peer), "");
}

static void the_server_screen_rotates_for_a_second_and_a_frame(void **state)
{
	serve("20x4", "Heartbeat=off\n");
	add(join(), "a", "-duration 2");
	pass(MOMENT);
	assert_string_equal(picture(), "## glyphd Server ###|Clients: 1          |"
				       "Screens: 1          |                    ");
	assert_string_equal(film(1, 12), "#|#|#|#|#|#|#|#|#|a|a|#");
}

static void hello_stays_until_the_first_client(void **state)
{
	serve("8x2", "Hello=\"  Grüß\"\nHello=Gott\n");
	assert_string_equal(picture(), "  Grüß  |Gott    ");
	assert_int_equal(next_wake_up(), NEVER);
	leave(join());
	pass(MOMENT);
	assert_contains(picture(), "|C: 0  S:");

	serve("8x2", "ServerScreen=blank\n");
	assert_string_equal(picture(), "        |        ");
	assert_int_equal(next_wake_up(), NEVER);
}

static void auto_rotate_off_stops_turns_but_not_takeovers(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET "AutoRotate=off\n");
	peer = join();
	add(peer, "a", "");
	add(peer, "b", "");
	pass(60 * SECOND);
	assert_string_equal(picture(), "a");
	tell(peer, "screen_set b -priority alert");
	pass(MOMENT);
	assert_string_equal(picture(), "b");
}

static void a_timeout_counts_only_while_the_screen_shows(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET);
	peer = join();
	add(peer, "a", "-duration 2 -timeout 3");
	add(peer, "b", "-duration 2");
	pass(MOMENT);
	assert_string_equal(film(1, 9), "a|a|b|b|a|b|b|b|b");
	assert_string_equal(heard(peer), "listen a\nignore a\nlisten b\nignore b\nlisten a\n"
					 "ignore a\nlisten b\n");
	assert_string_equal(ask(peer, "screen_del a"), "huh? Unknown screen id\n");

	/* One that is set on a visible screen counts from then. */
	tell(peer, "screen_set b -timeout 2");
	assert_string_equal(film(1, 2), "b|b");
	assert_string_equal(heard(peer), "ignore b\n");
}

static void deleting_the_visible_screen_switches_before_the_reply(void **state)
{
	struct peer *one, *two;

	serve("1x1", QUIET);
	one = join();
	two = join();
	add(one, "a", "");
	add(one, "b", "");
	add(one, "c", "");
	add(two, "d", "");
	pass(MOMENT);
	heard(one);
	assert_string_equal(ask(one, "screen_del a"), "ignore a\nlisten b\nsuccess\n");
	leave(one);
	assert_string_equal(heard(one), "");
	assert_string_equal(heard(two), "listen d\n");
}

static void a_screen_being_set_up_does_not_flash_up(void **state)
{
	struct peer *peer;

	serve("8x1", "ServerScreen=blank\n");
	peer = join();
	assert_string_equal(ask(peer, "screen_add a"), "success\n");
	for (int i = 0; i < 10; i++) {
		pass(3 * MILLISECOND);
		assert_string_equal(ask(peer, "widget_add a w string"), "success\n");
	}
	tell(peer, "screen_set a -priority hidden");
	pass(SECOND);
	assert_string_equal(heard(peer), "");
}

static void a_screen_that_never_rests_still_appears(void **state)
{
	struct peer *peer;
	int milliseconds = 0;

	serve("8x1", QUIET);
	peer = join();
	add(peer, "a", "");
	while (!strstr(ask(peer, "widget_set a w 1 1 %d", milliseconds), "listen")) {
		pass(MILLISECOND);
		milliseconds++;
		assert_in_range(milliseconds, 0, 100);
	}
}

static void the_first_change_shows_at_once_and_a_still_screen_sleeps(void **state)
{
	struct peer *peer;

	serve("1x1", "");
	peer = join_with_screen("widget_add s w string");
	add(peer, "hidden", "-priority hidden");
	pass(SECOND);
	assert_int_equal(next_wake_up(), NEVER);

	tell(peer, "widget_set s w 1 1 x");
	assert_string_equal(picture(), "x");
	/* These would have to wait for their turn to be composed, if they were. */
	tell(peer, "widget_set s w 1 1 x\nwidget_set hidden w 1 1 y");
	assert_int_equal(next_wake_up(), NEVER);

	tell(peer, "widget_set s w 1 1 y\nwidget_set s w 1 1 z");
	assert_in_range(next_wake_up(), 1, 2 * MILLISECOND);
	pass(2 * MILLISECOND);
	assert_string_equal(picture(), "z");
}

static void keep(const char *name, const char *text, const char *seconds)
{
	struct peer *peer = join();

	add(peer, text, "-duration 1");
	tell(peer, "screen_keep %s %s %s", text, name, seconds);
	assert_string_equal(ask(peer, "screen_del %s", text), "huh? Unknown screen id\n");
	leave(peer);
}

static void a_kept_screen_outlives_its_client_and_is_replaced_in_place(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET);
	keep("first", "a", "");
	keep("second", "b", "");
	keep("third", "c", "1");
	pass(MOMENT);
	assert_string_equal(film(1, 4), "a|b|c|a");
	keep("first", "A", "");
	assert_string_equal(film(1, 8), "b|c|A|b|c|A|b|c");
	pass(4 * SECOND);

	peer = join();
	assert_string_equal(ask(peer, "kept_del second\nkept_del third"),
			    "success\nhuh? Unknown kept screen\n");
	add(peer, "d", "");
	assert_string_equal(ask(peer, "screen_keep d x soon\nscreen_keep d x 0"),
			    "huh? Invalid number of seconds\nhuh? Invalid number of seconds\n");
	assert_contains(ask(peer, "status"), "name \"first\" peer \"\" kept true\n");
	assert_null(strstr(ask(peer, "kept_clear\nstatus"), "kept true"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(screens_of_a_class_take_turns_in_order_of_creation),
		cmocka_unit_test(wait_time_is_in_seconds_whatever_the_frame_rate),
		cmocka_unit_test(a_higher_class_takes_over_and_an_equal_one_waits),
		cmocka_unit_test(numbers_name_classes),
		cmocka_unit_test(a_hidden_screen_leaves_the_servers_up),
		cmocka_unit_test(the_server_screen_rotates_for_a_second_and_a_frame),
		cmocka_unit_test(hello_stays_until_the_first_client),
		cmocka_unit_test(auto_rotate_off_stops_turns_but_not_takeovers),
		cmocka_unit_test(a_timeout_counts_only_while_the_screen_shows),
		cmocka_unit_test(deleting_the_visible_screen_switches_before_the_reply),
		cmocka_unit_test(a_screen_being_set_up_does_not_flash_up),
		cmocka_unit_test(a_screen_that_never_rests_still_appears),
		cmocka_unit_test(the_first_change_shows_at_once_and_a_still_screen_sleeps),
		cmocka_unit_test(a_kept_screen_outlives_its_client_and_is_replaced_in_place),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
