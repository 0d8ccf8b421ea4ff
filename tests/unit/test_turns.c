/* test_turns.c - everybody gets a turn: alerts, replaced screens, and turns that wait for a pass.
 */
#include <string.h>

#include "tests/unit/messages.h"

#define QUIET "ServerScreen=no\nHeartbeat=off\n"
#define OURS  "-priority alert -rotate on -duration 2"
#define PLAIN "-priority alert -duration 2"

/* A screen that shows its own id. */
static void add(struct peer *peer, const char *id, const char *options)
{
	tell(peer,
	     "screen_add %s\nwidget_add %s w string\nwidget_set %s w 1 1 %s\nscreen_set %s %s", id,
	     id, id, id, id, options);
	pass(MOMENT);
}

static void a_rotating_alert_shows_at_once_and_several_take_turns(void **state)
{
	static const char *const configs[] = { QUIET, QUIET "AutoRotate=no\n" };

	for (size_t i = 0; i < ARRAY_SIZE(configs); i++) {
		struct peer *peer;

		serve("1x1", configs[i]);
		peer = join();
		add(peer, "a", OURS);
		assert_int_equal(next_wake_up(), NEVER);
		pass(2 * FRAME);
		add(peer, "b", OURS);
		assert_string_equal(picture(), "b");
		add(peer, "c", OURS);
		assert_string_equal(film(1, 10), "b|b|c|c|a|a|b|b|c|c");

		/* Saying the same again is no new alert, but a fresh rise is. */
		tell(peer, "screen_set c " OURS);
		assert_string_equal(film(1, 1), "a");
		tell(peer, "screen_set c -priority hidden\nscreen_set c -priority alert");
		assert_string_equal(film(1, 3), "a|c|c");
	}
}

static void an_interrupted_rotation_goes_on_where_it_was(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET);
	peer = join();
	for (const char *id = "a\0b\0c\0"; *id; id += 2)
		add(peer, id, "-duration 4");
	assert_string_equal(film(1, 5), "a|a|a|a|b");
	add(peer, "!", "-priority alert -timeout 2");
	assert_string_equal(film(1, 10), "!|!|b|b|b|c|c|c|c|a");
}

static void a_reloaded_kiosk_goes_on_by_its_names_and_in_its_new_order(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET);
	peer = join();
	add(peer, "a", "-name one -duration 4");
	add(peer, "b", "-name two -duration 4");
	add(peer, "c", "-name three -duration 4");
	assert_string_equal(film(1, 5), "a|a|a|a|b");
	tell(peer, "screen_del a\nscreen_del b\nscreen_del c");
	for (const char *const *name = (const char *[]){ "two", "one", "three", NULL }; *name;
	     name++)
		tell(peer,
		     "screen_add %s\nscreen_set %s -name %s -duration 4\nwidget_add %s w string\n"
		     "widget_set %s w 1 1 %c",
		     *name, *name, *name, *name, *name, (*name)[1]);
	pass(MOMENT);
	assert_string_equal(film(1, 8), "w|w|w|n|n|n|n|h");
}

static void post_letter(const char *letter, const char *options)
{
	post(letter, letter, options);
	pass(MOMENT);
}

/* The first character in each of so many seconds. */
static const char *each_second(int seconds)
{
	static char text[64];

	for (int i = 0; i < seconds; i++, pass(SECOND))
		snprintf(text + i, 2, "%s", picture());
	return text;
}

static void alerts_in_a_row_each_get_two_seconds(void **state)
{
	serve("1x1", "ServerScreen=blank\n");
	post_letter("a", "priority=alert duration=5");
	post_letter("b", "priority=alert duration=5");
	post_letter("c", "priority=alert duration=5");
	assert_string_equal(each_second(7), "aabbcc ");
}

static void a_stream_of_new_alerts_leaves_a_standing_one_its_turns(void **state)
{
	int frames = 0;

	serve("1x1", QUIET);
	post_letter("!", "priority=alert");
	for (char name[] = "a"; *name <= 'z'; ++*name) {
		post_letter(name, "priority=alert duration=3");
		for (int frame = 0; frame < 24; frame++, pass(FRAME))
			frames = *picture() == '!' ? 0 : frames + 1;
		assert_in_range(frames, 0, 16 * 8);
	}
}

static void without_rotation_the_newest_post_shows_but_not_on_hold(void **state)
{
	serve("1x1", QUIET "AutoRotate=no\n");
	post_letter("a", "");
	post_letter("b", "");
	post_letter("c", "duration=7");
	assert_string_equal(each_second(20), "aabbcccbbbbbbbbbbbbb");
	post_letter("a", "");
	assert_string_equal(each_second(9), "aaaaaaaaa");

	press("Enter Enter");
	pass(SECOND);
	post_letter("d", "");
	assert_null(strchr(each_second(20), 'd'));
}

static void a_clients_times_count_in_its_own_frames_if_it_asks(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET "FrameInterval=25000\n");
	peer = join();
	assert_string_equal(ask(peer, "frame_interval 0\nframe_interval 125000"),
			    "huh? Usage: frame_interval <microseconds>\nsuccess\n");
	add(peer, "a", "-duration 3");
	add(join(), "b", "-duration 10");
	assert_string_equal(film(1, 6), "a|a|a|b|b|a");
}

static void other_alerts_wait_but_one_that_was_up_keeps_a_turn(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET);
	peer = join();
	add(peer, "x", PLAIN);
	add(peer, "y", PLAIN);
	add(peer, "a", OURS);
	add(peer, "z", PLAIN);
	assert_string_equal(film(1, 8), "x|x|a|a|x|x|a|a");
	tell(peer, "screen_del a");
	pass(60 * SECOND);
	assert_string_equal(picture(), "x");
	assert_int_equal(next_wake_up(), NEVER);
	tell(peer, "screen_del x");
	pass(SECOND);
	assert_string_equal(picture(), "y");
}

static void an_alert_waits_for_an_input_screen(void **state)
{
	struct peer *peer;

	serve("1x1", QUIET);
	peer = join();
	add(peer, "i", "-priority input -rotate on");
	add(peer, "a", OURS);
	assert_string_equal(picture(), "i");
	assert_int_equal(next_wake_up(), NEVER);
	tell(peer, "screen_del i");
	pass(FRAME);
	assert_string_equal(picture(), "a");
}

static void background_screens_come_before_the_servers_and_rotate_on_request(void **state)
{
	static const char *const configs[] = { QUIET, "ServerScreen=blank\nHeartbeat=off\n" };

	for (size_t i = 0; i < ARRAY_SIZE(configs); i++) {
		struct peer *peer;

		serve("1x1", configs[i]);
		peer = join();
		add(peer, "a", "-priority background -duration 1");
		add(peer, "b", "-priority background -duration 1");
		assert_string_equal(film(1, 3), "a|a|a");
		tell(peer, "screen_set b -rotate on");
		pass(MOMENT);
		assert_string_equal(film(1, 4), "b|a|b|a");
		tell(peer, "screen_set a -priority hidden\nscreen_set b -priority hidden");
		pass(MOMENT);
		assert_string_equal(picture(), " ");
	}
}

/* As glyphctl does it. */
static void keep(const char *priority, const char *text)
{
	struct peer *peer = join();

	tell(peer,
	     "screen_add s\nscreen_set s -priority hidden -rotate on -duration 32\n"
	     "widget_add s w scroller\nwidget_set s w 1 1 4 1 m 8 {%s}",
	     text);
	tell(peer, "screen_set s -priority %s\nscreen_keep s name", priority);
	leave(peer);
}

static void a_replacement_inherits_the_turn_and_the_scroll_position(void **state)
{
	static const char *const priorities[] = { "info", "alert" };
	static const char *const seconds[] = { "temp", "emp ", "mp 1", "p 1 ", "o   ", "o   ",
					       "o   ", "o   ", " 4 C", "4 C ", " C  ", "C  t" };

	for (size_t i = 0; i < ARRAY_SIZE(priorities); i++) {
		char text[32];

		serve("4x1", QUIET);
		snprintf(text, sizeof(text), "-priority %s -rotate on", priorities[i]);
		add(join(), "o", text);
		pass(4 * SECOND);
		for (int second = 0; second < (int)ARRAY_SIZE(seconds); second++) {
			snprintf(text, sizeof(text), "temp %d C", second / 2);
			if (second % 2 == 0)
				keep(priorities[i], text);
			pass(MOMENT);
			assert_string_equal(picture(), seconds[second]);
			pass(SECOND - MOMENT);
		}
	}
}

static void a_replacement_that_becomes_an_alert_shows_at_once(void **state)
{
	serve("4x1", QUIET);
	keep("info", "fine");
	add(join(), "o", "-priority alert");
	pass(2 * SECOND);
	keep("alert", "fire");
	pass(MOMENT);
	assert_string_equal(picture(), "fire");
}

static struct peer *held(const char *commands)
{
	struct peer *peer;

	serve("4x1", QUIET);
	peer = join_with_screen(commands);
	tell(peer, "screen_set s -duration 2\nscreen_add t\n"
		   "screen_set t -priority foreground -duration 1");
	return peer;
}

static void a_hold_lengthens_each_turn_until_a_pass_has_ended(void **state)
{
	struct peer *peer = held("widget_add s w scroller\nwidget_set s w 1 1 4 1 m 1 abcdef");

	tell(peer, "screen_set s -hold 480");
	pass(MOMENT);
	assert_string_equal(film(1, 10), "a|a|a|a|a|a|b|c|d|e");
	assert_string_equal(heard(peer), "shown s\nignore s\nlisten t\n");
	assert_string_equal(film(1, 12), " |a|a|a|a|a|a|b|c|d|e| ");
	assert_null(strstr(heard(peer), "shown"));
}

static void a_hold_is_bounded_and_the_next_turn_goes_on(void **state)
{
	struct peer *peer =
		held("widget_add s w scroller\nwidget_set s w 1 1 4 1 m 1 abcdefghijkl");

	tell(peer, "screen_set s -hold 10");
	pass(MOMENT);
	assert_string_equal(film(1, 13), "a|a|a|a|a|a|b|c|d|e| |f|g");
	assert_string_equal(heard(peer), "shown s\nignore s\nlisten t\nignore t\nlisten s\n");
}

static void a_stream_of_new_texts_holds_the_turn_for_two_passes_at_most(void **state)
{
	static const char *const lines[] = { "first line", "Oh, a SECOND", "xyz xyz xyz" };

	for (int kept = 0; kept < 2; kept++) {
		struct peer *peer;

		serve("4x1", QUIET);
		peer = join();
		for (size_t i = 0; strcmp(picture(), "o   ") != 0; i++, pass(6 * FRAME)) {
			assert_in_range(i, 0, 10);
			if (kept || i == 0)
				tell(peer, "screen_add s\nscreen_set s -duration 8 -hold 480\n"
					   "widget_add s w scroller");
			tell(peer, "widget_set s w 1 1 4 1 m 4 {%s}%s",
			     lines[i % ARRAY_SIZE(lines)], kept ? "\nscreen_keep s name" : "");
			if (i == 0)
				add(peer, "o", "-duration 80");
		}
	}
}

static void a_held_tall_screen_ends_on_its_last_row(void **state)
{
	struct peer *peer = held("screen_set s -hgt 3 -duration 2 -hold 480\n"
				 "widget_add s w scroller\nwidget_set s w 1 1 1 3 v 0 123");

	pictures_made();
	pass(MOMENT);
	assert_string_equal(film(1, 3), "1|2|3");
	assert_string_equal(picture(), "    ");
	assert_int_equal(pictures_made(), 3);
	assert_contains(heard(peer), "shown s\n");
}

#define TALL                                                                                       \
	"screen_set s -hgt 2 -duration 4 -hold 480\nwidget_add s w scroller\n"                     \
	"widget_add s x string\nwidget_set s x 1 2 2\nwidget_set s w 1 1 4 1 m 1 abcdef"

static void a_held_tall_screen_waits_for_a_long_line_and_for_its_replacement(void **state)
{
	struct peer *peer;

	serve("4x1", QUIET);
	join_with_screen(TALL);
	for (int round = 0; round < 2; round++)
		assert_string_equal(film(1, 15), "a|a|a|a|a|a|b|c|d|e|f|2|2|2|2");

	serve("4x1", QUIET);
	peer = join_with_screen(TALL);
	pass(5 * FRAME);
	tell(peer, "widget_set s w 1 1 4 1 m 1 UVWXYZ");
	pass(MOMENT);
	assert_string_equal(film(1, 12), "U|U|U|U|U|U|V|W|X|Y|Z|2");
}

static void shown_comes_once_for_each_hold_and_only_when_visible(void **state)
{
	struct peer *peer;

	serve("4x1", QUIET);
	peer = join_with_screen("widget_add s w scroller\nwidget_set s w 1 1 4 1 h 1 abc");
	pass(SECOND);
	assert_string_equal(ask(peer, "screen_set s -hold 480"), "success\nshown s\n");
	tell(peer, "widget_set s w 1 1 4 1 h 1 {much longer}\nscreen_set s -hold 480");
	pass(SECOND);
	assert_string_equal(heard(peer), "");
	pass(SECOND);
	assert_string_equal(heard(peer), "shown s\n");

	add(peer, "b", "-priority background -hold 8");
	pass(60 * SECOND);
	assert_string_equal(heard(peer), "");
	assert_string_equal(ask(peer, "screen_set s -hold -1 -hold 1s -rotate yes -hold 0"),
			    "huh? invalid argument at -hold\nhuh? invalid argument at -hold\n"
			    "huh? invalid argument at -rotate\nsuccess\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_rotating_alert_shows_at_once_and_several_take_turns),
		cmocka_unit_test(an_interrupted_rotation_goes_on_where_it_was),
		cmocka_unit_test(a_reloaded_kiosk_goes_on_by_its_names_and_in_its_new_order),
		cmocka_unit_test(alerts_in_a_row_each_get_two_seconds),
		cmocka_unit_test(a_stream_of_new_alerts_leaves_a_standing_one_its_turns),
		cmocka_unit_test(without_rotation_the_newest_post_shows_but_not_on_hold),
		cmocka_unit_test(a_clients_times_count_in_its_own_frames_if_it_asks),
		cmocka_unit_test(other_alerts_wait_but_one_that_was_up_keeps_a_turn),
		cmocka_unit_test(an_alert_waits_for_an_input_screen),
		cmocka_unit_test(background_screens_come_before_the_servers_and_rotate_on_request),
		cmocka_unit_test(a_replacement_inherits_the_turn_and_the_scroll_position),
		cmocka_unit_test(a_replacement_that_becomes_an_alert_shows_at_once),
		cmocka_unit_test(a_hold_lengthens_each_turn_until_a_pass_has_ended),
		cmocka_unit_test(a_hold_is_bounded_and_the_next_turn_goes_on),
		cmocka_unit_test(a_stream_of_new_texts_holds_the_turn_for_two_passes_at_most),
		cmocka_unit_test(a_held_tall_screen_ends_on_its_last_row),
		cmocka_unit_test(a_held_tall_screen_waits_for_a_long_line_and_for_its_replacement),
		cmocka_unit_test(shown_comes_once_for_each_hold_and_only_when_visible),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
