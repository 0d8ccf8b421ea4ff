/* test_rebuilding.c - a picture that is taken down and put up again does not flash. */
#include <ctype.h>
#include <string.h>

#include "tests/unit/served.h"

#define ADD                                                                                        \
	"widget_add s t title\nwidget_add s c string\nwidget_add s n string\n"                     \
	"widget_add s b hbar\nwidget_add s p pbar\nwidget_add s i icon\n"
#define SET                                                                                        \
	"widget_set s t Load\nwidget_set s c 1 2 {CPU     ....}\nwidget_set s n 5 2 12%\n"         \
	"widget_set s b 9 2 12\nwidget_set s p 13 2 4 500\nwidget_set s i 15 1 PLAY\n"
#define BLANK                                                                                      \
	"widget_set s t {}\nwidget_set s c 1 2 {   }\nwidget_set s n 0 0 12%\n"                    \
	"widget_set s b 9 2 0\nwidget_set s p 13 2 4 0\nwidget_set s i 0 0 PLAY\n"
#define DELETE                                                                                     \
	"widget_del s i\nwidget_del s p\nwidget_del s b\nwidget_del s n\nwidget_del s c\n"         \
	"widget_del s t\n"
#define SCREEN	"screen_add s\nscreen_set s -heartbeat off -color green\n"
#define PICTURE "## Load ######> |CPU 12% ---.[- ]"

/* In the rotation with the server's screen, and with more than a second of its turn to come. */
static struct peer *dashboard(void)
{
	struct peer *peer;

	serve("16x2", "");
	peer = join();
	tell(peer, "%s", SCREEN ADD SET);
	pass(2 * SECOND);
	assert_string_equal(picture(), PICTURE);
	heard(peer);
	pictures_made();
	return peer;
}

static void send_each_millisecond(struct peer *peer, const char *lines)
{
	for (size_t length; *lines; lines += length + 1) {
		length = strcspn(lines, "\n");
		tell(peer, "%.*s", (int)length, lines);
		pass(MILLISECOND);
	}
}

static void the_same_picture_put_up_again_causes_no_write(void **state)
{
	static const char *const rebuilds[] = {
		BLANK SET,
		DELETE ADD SET,
		"screen_del s\n" SCREEN ADD SET,
		"screen_set s -priority hidden\nscreen_set s -priority info\n",
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(rebuilds); i++) {
		struct peer *peer = dashboard();

		for (int times = 0; times < 10; times++) {
			if (i % 2)
				tell(peer, "%s", rebuilds[i / 2]);
			else
				send_each_millisecond(peer, rebuilds[i / 2]);
			pass(200 * MILLISECOND);
		}
		assert_int_equal(pictures_made(), 0);
	}
}

static void the_servers_count_of_screens_does_not_flicker(void **state)
{
	struct peer *peer;

	serve("16x2", "Heartbeat=off\n");
	peer = join();
	tell(peer, "%s", SCREEN ADD SET);
	pass(FRAME);
	assert_contains(picture(), "Scr: 1");
	pictures_made();
	tell(peer, "screen_del s");
	pass(MOMENT);
	send_each_millisecond(peer, SCREEN ADD SET);
	pass(2 * FRAME);
	assert_int_equal(pictures_made(), 0);
}

static void a_client_that_comes_straight_back_causes_none_either(void **state)
{
	struct peer *peer;

	serve("16x2", "ServerScreen=no\n");
	peer = join_with_screen("widget_add s w string\nwidget_set s w 1 1 same");
	pictures_made();
	leave(peer);
	pass(MOMENT);
	join_with_screen("widget_add s other string\nwidget_set s other 1 1 same");
	pass(SECOND);
	assert_int_equal(pictures_made(), 0);
}

static void a_rebuilt_screen_is_announced_as_lcdd_would_and_keeps_its_turn(void **state)
{
	struct peer *peer = dashboard();

	assert_string_equal(ask(peer, "screen_del s"), "ignore s\nsuccess\n");
	tell(peer, "%s", SCREEN ADD SET);
	/* The turn began after the server screen's 9 frames, and lasts 4 s. */
	pass(3 * SECOND);
	assert_string_equal(heard(peer), "listen s\n");
	pass(FRAME);
	assert_string_equal(heard(peer), "ignore s\n");
}

static void a_timeout_that_ends_while_its_screen_is_rebuilt_deletes_it(void **state)
{
	struct peer *peer = dashboard();

	tell(peer, "screen_del s\nframe_interval 1000\n" SCREEN "screen_set s -timeout 1");
	pass(FRAME);
	assert_string_equal(heard(peer), "listen s\nignore s\n");
}

static void rebuilt_screens_keep_their_order(void **state)
{
	struct peer *peer;

	serve("1x1", "ServerScreen=no\nHeartbeat=off\n");
	peer = join();
	for (const char *id = "abcba"; *id; id++)
		ask(peer,
		    "screen_del %c\nscreen_add %c\nscreen_set %c -duration 1\n"
		    "widget_add %c w string\nwidget_set %c w 1 1 %c",
		    *id, *id, *id, *id, *id, *id);
	pass(MOMENT);
	assert_string_equal(film(1, 4), "a|b|c|a");
}

static void add_letter_screen(struct peer *peer, int id)
{
	tell(peer, "screen_add %c\nscreen_set %c -duration 4\nwidget_add %c w string", id, id, id);
	tell(peer, "widget_set %c w 1 1 %c", id, id);
}

/* A capital deletes that screen, and a small letter builds it. */
static void rebuilding_several_screens_leaves_the_rotation_as_it_was(void **state)
{
	static const char *const orders[] = { "AaBbCc", "CcBbAa", "ABCabc", "ABCcba", "CBAabc" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(orders); i++) {
		struct peer *peer;
		char seen[17] = "";

		serve("1x1", "ServerScreen=no\nHeartbeat=off\n");
		peer = join();
		for (int id = 'a'; id <= 'c'; id++)
			add_letter_screen(peer, id);
		pass(MOMENT);
		pictures_made();
		for (size_t frame = 0; frame < sizeof(seen) - 1; frame++) {
			nsec_t gap = i % 2 ? 0 : 5 * MILLISECOND;

			pass(MOMENT);
			for (const char *id = orders[i / 2]; *id; id++, pass(gap)) {
				if (isupper(*id))
					tell(peer, "screen_del %c", tolower(*id));
				else
					add_letter_screen(peer, *id);
			}
			pass(FRAME / 2);
			seen[frame] = *picture();
			pass(FRAME / 2 - MOMENT - 6 * gap);
		}
		assert_string_equal(seen, "aaaabbbbccccaaaa");
		assert_int_equal(pictures_made(), 4);
	}
}

static void a_big_digit_that_is_blanked_and_set_again_causes_no_write(void **state)
{
	struct peer *peer;

	serve("16x2", "");
	peer = join_with_screen("widget_add s n num\nwidget_set s n 1 8");
	pass(MOMENT);
	pictures_made();
	send_each_millisecond(peer, "widget_set s n 0 8\nwidget_set s n 1 8\n");
	pass(SECOND);
	send_each_millisecond(peer, "widget_set s n 1 11\nwidget_set s n 1 8\n");
	pass(SECOND);
	assert_int_equal(pictures_made(), 0);
}

static void new_text_goes_out_at_once_and_the_rest_stays(void **state)
{
	struct peer *peer = dashboard();

	send_each_millisecond(peer, BLANK);
	pass(MOMENT);
	tell(peer, "widget_set s n 5 2 7%%");
	assert_string_equal(picture(), "## Load ######> |CPU 7%  ---.[- ]");
	send_each_millisecond(peer, "widget_set s t Load\nwidget_set s c 1 2 {CPU     ....}\n"
				    "widget_set s b 9 2 12\nwidget_set s p 13 2 4 500\n"
				    "widget_set s i 15 1 PLAY\n");
	pass(SECOND);
	assert_int_equal(pictures_made(), 1);
}

static void a_shorter_text_and_a_falling_bar_go_out_at_once(void **state)
{
	struct peer *peer = dashboard();

	tell(peer, "widget_set s n 5 2 1\nwidget_set s b 9 2 5\nwidget_del s i");
	assert_string_equal(picture(), "## Load ######> |CPU 1   -...[- ]");
}

static void what_does_not_come_back_goes_after_30_ms(void **state)
{
	static const char *const cases[][2] = {
		{ "widget_set s b 9 2 0", "## Load ######> |CPU 12% ....[- ]" },
		{ "widget_del s t", "              > |CPU 12% ---.[- ]" },
		{ "screen_del s", "## glyphd #####-|Cli: 1  Scr: 0  " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		tell(dashboard(), "%s", cases[i][0]);
		pass(29 * MILLISECOND);
		assert_string_equal(picture(), PICTURE);
		pass(MILLISECOND);
		assert_string_equal(picture(), cases[i][1]);
	}
}

static void updates_do_not_prolong_the_wait_and_rebuilds_only_to_125_ms(void **state)
{
	struct peer *peer = dashboard();

	tell(peer, "widget_del s t");
	for (int i = 0; i < 8; i++, pass(4 * MILLISECOND))
		tell(peer, "widget_set s n 5 2 %d", i);
	assert_null(strstr(picture(), "Load"));

	tell(peer, "widget_del s c");
	for (int i = 0; i < 25; i++, pass(5 * MILLISECOND)) {
		assert_contains(picture(), "CPU");
		tell(peer, "widget_add s x string\nwidget_del s x");
	}
	assert_null(strstr(picture(), "CPU"));
}

static void nothing_of_a_deleted_screen_lingers_on_the_next(void **state)
{
	struct peer *peer = dashboard();

	tell(peer, "screen_del s\nscreen_add a\nscreen_set a -priority alert -heartbeat off\n"
		   "widget_add a w string\nwidget_set a w 1 1 Fire");
	pass(MOMENT);
	assert_string_equal(picture(), "Fire            |                ");
	assert_int_equal(pictures_made(), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_same_picture_put_up_again_causes_no_write),
		cmocka_unit_test(the_servers_count_of_screens_does_not_flicker),
		cmocka_unit_test(a_client_that_comes_straight_back_causes_none_either),
		cmocka_unit_test(a_rebuilt_screen_is_announced_as_lcdd_would_and_keeps_its_turn),
		cmocka_unit_test(a_timeout_that_ends_while_its_screen_is_rebuilt_deletes_it),
		cmocka_unit_test(rebuilt_screens_keep_their_order),
		cmocka_unit_test(rebuilding_several_screens_leaves_the_rotation_as_it_was),
		cmocka_unit_test(a_big_digit_that_is_blanked_and_set_again_causes_no_write),
		cmocka_unit_test(new_text_goes_out_at_once_and_the_rest_stays),
		cmocka_unit_test(a_shorter_text_and_a_falling_bar_go_out_at_once),
		cmocka_unit_test(what_does_not_come_back_goes_after_30_ms),
		cmocka_unit_test(updates_do_not_prolong_the_wait_and_rebuilds_only_to_125_ms),
		cmocka_unit_test(nothing_of_a_deleted_screen_lingers_on_the_next),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
