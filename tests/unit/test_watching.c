/* test_watching.c - a client watches keys and the light, and sets the whole panel's light. */
#include "tests/unit/messages.h"

#define LIGHT(state, brightness, color)                                                            \
	"light state \"" state "\" brightness " #brightness " color \"" color                      \
	"\" can_switch false can_dim false can_color false\n"

static void a_watched_key_still_goes_where_it_went(void **state)
{
	struct peer *watcher, *owner;

	serve("16x2", STILL SIX_KEYS);
	watcher = join();
	owner = join();
	tell(watcher, "watch keys\nwatch keys");
	tell(owner, "client_add_key -exclusively A");
	press("A Escape say\"B");
	assert_string_equal(heard(watcher),
			    "pressed \"A\"\npressed \"Escape\"\npressed \"say\\\"B\"\n");
	assert_string_equal(heard(owner), "key A\n");
	assert_contains(picture(), "Options");
	leave(watcher);
	press("A");
	assert_string_equal(heard(owner), "key A\n");
}

static void a_stranger_may_watch_all_but_keys(void **state)
{
	struct peer *peer;

	serve("16x2", STILL);
	peer = join_remotely();
	tell(peer, "hello");
	assert_string_equal(ask(peer, "watch keys\nwatch all\nwatch light"),
			    "huh? Only local clients may ask for watch\n"
			    "huh? Usage: watch {keys|light|health}\n"
			    "success\n" LIGHT("on", 1000, "default"));
	press("A");
	assert_string_equal(heard(peer), "");
}

static void the_light_outlasts_its_client_and_yields_to_screens(void **state)
{
	struct peer *peer;

	serve("16x2", STILL);
	peer = join();
	tell(peer, "light_set -brightness 500 -color 00ff00");
	leave(peer);
	pass(MOMENT);
	assert_int_equal(canvas()->brightness, 500);
	assert_int_equal(canvas()->color, COLOR_RGB(0x00ff00));

	post("note", "note", "brightness=500 color=0000ff");
	pass(MOMENT);
	assert_int_equal(canvas()->brightness, 250);
	assert_int_equal(canvas()->color, COLOR_RGB(0x0000ff));
}

static void a_panel_that_is_off_lights_up_for_a_key_or_an_alert(void **state)
{
	static const char *const ways[] = { "-brightness 300 -state off", "-brightness 0" };

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		serve("16x2", STILL);
		press("A");
		tell(join(), "light_set %s", ways[i]);
		pass(MOMENT);
		assert_false(canvas()->backlight);
		press("A");
		assert_true(canvas()->backlight && canvas()->brightness > 0);
		pass(30 * SECOND);
		assert_false(canvas()->backlight);

		post("fire", "Fire", "priority=alert duration=60");
		pass(59 * SECOND);
		assert_true(canvas()->backlight);
		assert_int_equal(canvas()->brightness, 1000);
		pass(2 * SECOND);
		assert_false(canvas()->backlight);
	}
}

static void the_light_is_told_at_each_change_and_on_wakes_it(void **state)
{
	struct peer *peer;

	serve("16x2", STILL "BacklightTimeout=10\n");
	peer = join();
	tell(peer, "watch light");
	assert_string_equal(ask(peer, "light_set -state on"), "success\n");
	pass(11 * SECOND);
	assert_string_equal(heard(peer), LIGHT("off", 1000, "default"));
	assert_string_equal(ask(peer, "light_set state on brightness 40 color red"),
			    "success\n" LIGHT("on", 40, "ff0000"));
	assert_true(canvas()->backlight);
}

static void a_wrong_option_changes_nothing(void **state)
{
	static const char *const wrong[] = { "-brightness 1001", "-brightness -1", "-color puce",
					     "-state dim",	 "-level 3",	   "-color" };
	struct peer *peer;

	serve("16x2", STILL);
	peer = join();
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		assert_contains(ask(peer, "light_set -state off %s", wrong[i]), "huh? Usage");
	pass(MOMENT);
	assert_true(canvas()->backlight);
}

static void outputs_are_the_servers(void **state)
{
	static const struct {
		const char *word;
		int bits;
	} cases[] = { { "on", 0xff }, { "0x105", 5 }, { "off", 0 } };

	serve("16x2", STILL);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct peer *peer = join();

		tell(peer, "output %s", cases[i].word);
		leave(peer);
		pass(MOMENT);
		assert_int_equal(canvas()->outputs, cases[i].bits);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_watched_key_still_goes_where_it_went),
		cmocka_unit_test(a_stranger_may_watch_all_but_keys),
		cmocka_unit_test(the_light_outlasts_its_client_and_yields_to_screens),
		cmocka_unit_test(a_panel_that_is_off_lights_up_for_a_key_or_an_alert),
		cmocka_unit_test(the_light_is_told_at_each_change_and_on_wakes_it),
		cmocka_unit_test(a_wrong_option_changes_nothing),
		cmocka_unit_test(outputs_are_the_servers),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
