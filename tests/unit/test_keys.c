/* test_keys.c - who gets a key, and what the backlight does. */
#include "tests/unit/served.h"

static void a_shared_key_goes_to_the_client_that_is_showing(void **state)
{
	struct peer *showing, *waiting;

	serve("8x2", "");
	showing = join_with_screen("client_add_key A");
	waiting = join();
	tell(waiting, "client_add_key -shared A B");
	press("A B");
	assert_string_equal(heard(showing), "key A\n");
	assert_string_equal(heard(waiting), "");
}

static void an_exclusive_key_goes_to_its_holder_until_it_leaves(void **state)
{
	struct peer *showing, *holder;

	serve("8x2", "");
	showing = join_with_screen("");
	holder = join();
	tell(holder, "client_add_key -exclusively A");
	assert_string_equal(ask(showing, "client_add_key A"),
			    "huh? Could not reserve key \"A\"\nsuccess\n");
	press("A");
	assert_string_equal(heard(holder), "key A\n");
	leave(holder);
	tell(showing, "client_add_key -exclusively A");
}

static void each_reservation_needs_its_own_release(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join_with_screen("client_add_key A A\nclient_del_key A");
	press("A");
	assert_string_equal(ask(peer, "client_del_key A"), "key A\nsuccess\n");
	press("A");
	assert_string_equal(heard(peer), "");
}

static void a_screens_claim_comes_before_all_others(void **state)
{
	struct peer *showing, *holder;

	serve("8x2", SIX_KEYS);
	showing = join_with_screen("key_add s A Escape\nscreen_add t\nkey_add t B");
	holder = join();
	tell(holder, "client_add_key -exclusively A");
	press("A B Escape");
	assert_string_equal(heard(showing), "key A s\nkey Escape s\n");
	assert_string_equal(ask(showing, "key_del s A B\nkey_add x A\nkey_del x A"),
			    "success\nhuh? Key not requested\n"
			    "huh? Unknown screen id\nhuh? Unknown screen id\n");
	press("A");
	assert_string_equal(heard(holder), "key A\n");
}

static void the_open_menu_takes_the_keys_that_a_client_shares(void **state)
{
	struct peer *peer;

	serve("8x2", SIX_KEYS);
	peer = join_with_screen("client_add_key Down");
	press("Down Escape Down Escape Down");
	assert_string_equal(heard(peer), "key Down\nignore s\nlisten s\nkey Down\n");
}

static void rotation_keys_step_and_hold_and_say_so(void **state)
{
	struct peer *peer;

	serve("10x1", "Heartbeat=off\n");
	peer = join_with_screen("widget_add s w string\nwidget_set s w 1 1 s");
	tell(peer, "screen_add t\nscreen_set t -priority foreground\n"
		   "screen_add u\nscreen_set u -priority foreground\nscreen_add low");
	press("Enter");
	assert_string_equal(picture(), "s   | Hold");
	pass(4 * FRAME - 2 * MOMENT);
	assert_string_equal(picture(), "s   | Hold");
	pass(MOMENT);
	assert_string_equal(picture(), "s         ");
	assert_int_equal(next_wake_up(), NEVER);

	press("Left");
	assert_string_equal(picture(), "    | Prev");
	press("Right Up Down");
	assert_string_equal(picture(), "s   | Next");
	press("Enter");
	assert_string_equal(picture(), "s | Rotate");
	pass(4 * SECOND);
	assert_string_equal(heard(peer),
			    "ignore s\nlisten u\nignore u\nlisten s\nignore s\nlisten t\n");
}

/* '#' for each frame in which the backlight is on. */
static const char *light(int frames)
{
	static char marks[64];

	for (int frame = 0; frame < frames; frame++, pass(FRAME))
		marks[frame] = canvas()->backlight ? '#' : '.';
	marks[frames] = '\0';
	return marks;
}

static void the_server_outranks_the_client_and_the_client_its_screen(void **state)
{
	static const char *const cases[][3] = {
		{ "", "", "#" },
		{ "", "screen_set s -backlight off", "." },
		{ "", "screen_set s -backlight off -backlight open", "#" },
		{ "", "screen_set s -backlight off -backlight toggle", "#" },
		{ "", "screen_set s -backlight on -backlight toggle", "." },
		{ "", "backlight on\nscreen_set s -backlight off", "#" },
		{ "", "backlight off\nbacklight open", "." },
		{ "", "backlight off\nbacklight toggle", "#" },
		{ "Backlight=off\n", "backlight on", "." },
		{ "Backlight=yes\n", "backlight off", "#" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		serve("8x2", cases[i][0]);
		join_with_screen(cases[i][1]);
		assert_string_equal(light(1), cases[i][2]);
	}
}

static void blink_and_flash_start_from_lit(void **state)
{
	static const char *const cases[][2] = {
		{ "backlight blink", "##############..#" },
		{ "screen_set s -backlight flash", "#######.#######.#" },
		{ "backlight flash\nbacklight blink\nbacklight toggle", "#######.#######.#" },
		{ "backlight off\nbacklight flash", ".......#.......#." },
		{ "backlight flash\nbacklight on", "#################" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		serve("8x2", "");
		join_with_screen(cases[i][0]);
		assert_string_equal(light(17), cases[i][1]);
	}
}

static void an_idle_panel_goes_dark_and_the_waking_key_is_swallowed(void **state)
{
	struct peer *peer;

	serve("8x2", "BacklightTimeout=30\nBacklight=on\n");
	peer = join_with_screen("client_add_key A\nwidget_add s w string");
	pass(20 * SECOND);
	press("A");
	pass(29 * SECOND);
	tell(peer, "widget_set s w 1 1 news");
	assert_true(canvas()->backlight && !canvas()->asleep);
	pass(SECOND);
	assert_true(!canvas()->backlight && canvas()->asleep);
	assert_int_equal(next_wake_up(), NEVER);

	press("A");
	assert_true(canvas()->backlight && !canvas()->asleep);
	assert_string_equal(heard(peer), "");
	press("A");
	assert_string_equal(heard(peer), "key A\n");
}

static void an_alert_wakes_the_panel_for_as_long_as_it_shows(void **state)
{
	struct peer *peer;

	serve("8x2", "BacklightTimeout=30\n");
	peer = join_with_screen("");
	pass(60 * SECOND);
	tell(peer, "screen_add a\nscreen_set a -priority alert -heartbeat off");
	pass(100 * SECOND);
	assert_true(canvas()->backlight);
	tell(peer, "screen_del a");
	pass(29 * SECOND);
	assert_true(canvas()->backlight);
	pass(SECOND);
	assert_false(canvas()->backlight);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_shared_key_goes_to_the_client_that_is_showing),
		cmocka_unit_test(an_exclusive_key_goes_to_its_holder_until_it_leaves),
		cmocka_unit_test(each_reservation_needs_its_own_release),
		cmocka_unit_test(a_screens_claim_comes_before_all_others),
		cmocka_unit_test(the_open_menu_takes_the_keys_that_a_client_shares),
		cmocka_unit_test(rotation_keys_step_and_hold_and_say_so),
		cmocka_unit_test(the_server_outranks_the_client_and_the_client_its_screen),
		cmocka_unit_test(blink_and_flash_start_from_lit),
		cmocka_unit_test(an_idle_panel_goes_dark_and_the_waking_key_is_swallowed),
		cmocka_unit_test(an_alert_wakes_the_panel_for_as_long_as_it_shows),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
