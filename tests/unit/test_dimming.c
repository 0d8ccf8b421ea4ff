/* test_dimming.c - a screen's color and brightness, night hours, idling, and the light at exit. */
#include "tests/unit/served.h"

#define DARK_NIGHT "NightHours=22:00-07:00\n"
#define DIM_NIGHT  DARK_NIGHT "NightBrightness=200\n"

/* As a light that can dim would be. */
static int level_of(const struct canvas *canvas)
{
	return canvas->backlight && !canvas->asleep ? canvas->brightness : 0;
}

static int level(void)
{
	return level_of(canvas());
}

static void a_screen_has_a_color_and_a_brightness_of_its_own(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join_with_screen("screen_set s -color #ff8000 -brightness 300");
	assert_int_equal(canvas()->color, COLOR_RGB(0xff8000));
	assert_int_equal(level(), 300);
	assert_string_equal(
		ask(peer, "screen_set s -color mauve -brightness 1001 -brightness x"),
		"huh? invalid argument at -color\nhuh? invalid argument at -brightness\n"
		"huh? invalid argument at -brightness\n");

	tell(peer, "screen_add a\nscreen_set a -priority alert -timeout 8");
	pass(MOMENT);
	assert_true(canvas()->color == COLOR_DEFAULT && level() == 1000);
	pass(SECOND);
	assert_true(canvas()->color == COLOR_RGB(0xff8000) && level() == 300);
	tell(peer, "screen_set s -color open -brightness open");
	assert_true(canvas()->color == COLOR_DEFAULT && level() == 1000);
}

static void the_night_dims_whatever_is_showing(void **state)
{
	struct peer *peer;

	serve("8x2", DIM_NIGHT "Backlight=on\n");
	peer = join_with_screen("backlight on");
	set_night(true);
	assert_int_equal(level(), 200);
	assert_int_equal(next_wake_up(), NEVER);
	tell(peer, "screen_set s -brightness 500");
	pass(MOMENT);
	assert_int_equal(level(), 100);
	tell(peer, "screen_set s -brightness 1");
	pass(MOMENT);
	assert_int_equal(level(), 1);
	tell(peer, "screen_set s -brightness 500");
	set_night(false);
	assert_int_equal(level(), 500);
}

static void an_alert_overrides_the_night_while_it_shows(void **state)
{
	struct peer *peer;

	serve("8x2", DARK_NIGHT);
	peer = join_with_screen("");
	set_night(true);
	assert_true(canvas()->asleep);
	tell(peer, "screen_add a\nscreen_set a -priority alert -timeout 800");
	pass(100 * SECOND);
	assert_int_equal(level(), 1000);
	pass(MOMENT);
	assert_true(canvas()->asleep);
}

static void a_key_overrides_the_night_for_a_while(void **state)
{
	static const struct {
		const char *config, *first_key;
		int seconds, level;
	} cases[] = {
		{ DARK_NIGHT, "", 30, 0 },
		{ DIM_NIGHT, "key A\n", 30, 200 },
		{ DARK_NIGHT "BacklightTimeout=90\n", "", 90, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct peer *peer;

		serve("8x2", cases[i].config);
		peer = join_with_screen("client_add_key A");
		set_night(true);
		press("A");
		assert_string_equal(heard(peer), cases[i].first_key);
		pass((cases[i].seconds - 1) * SECOND);
		assert_int_equal(level(), 1000);
		pass(SECOND);
		assert_int_equal(level(), cases[i].level);
	}
}

#define SONG "widget_add s w scroller\nwidget_set s w 1 1 8 1 m 1 {A song with a long name}"

static void a_change_of_the_picture_restarts_the_idle_time(void **state)
{
	struct peer *peer;

	serve("8x2", "BacklightTimeout=30\nWakeOnChange=yes\nHeartbeat=on\n" DARK_NIGHT);
	peer = join_with_screen(SONG);
	pass(29 * SECOND);
	assert_int_equal(level(), 1000);
	pass(SECOND);
	assert_int_equal(level(), 0);

	pass(MOMENT);
	tell(peer, "widget_set s w 1 1 8 1 m 1 {The next one}");
	assert_int_equal(level(), 1000);
	pass(30 * SECOND);
	assert_int_equal(level(), 0);
	tell(peer, "screen_del s");
	pass(SECOND);
	assert_int_equal(level(), 1000);

	set_night(true);
	join_with_screen(SONG);
	assert_int_equal(level(), 0);
}

static void rotation_and_the_same_picture_sent_again_are_no_change(void **state)
{
	struct peer *peer;

	serve("8x2", "BacklightTimeout=30\nWakeOnChange=yes\n");
	peer = join();
	tell(peer, "screen_add t\nwidget_add t w title\nwidget_set t w Other\nscreen_add s\n" SONG);
	for (int second = 0; second < 60; second++) {
		tell(peer, second % 2 ? "screen_del s\nscreen_add s" : "widget_del s w");
		pass(3 * MILLISECOND);
		tell(peer, SONG);
		pass(SECOND);
		if (second > 40)
			assert_int_equal(level(), 0);
	}
}

static void the_light_at_exit_is_as_the_config_says(void **state)
{
	static const struct {
		const char *config, *commands;
		bool night;
		int level;
		color_t color;
	} cases[] = {
		{ "", "backlight off\nscreen_set s -color red", false, 1000 },
		{ "Backlight=off\n", "", false, 0 },
		{ DIM_NIGHT, "", true, 200 },
		{ DARK_NIGHT, "", true, 0 },
		{ "BacklightAtExit=on\nBacklight=off\n" DARK_NIGHT, "", true, 1000 },
		{ "BacklightAtExit=off\n", "", false, 0 },
		{ "BacklightAtExit=keep\n", "backlight off", false, 0 },
		{ "BacklightAtExit=keep\nBacklightTimeout=0.5\n", "", false, 0 },
		{ "BacklightAtExit=keep\n",
		  "screen_set s -color red -brightness 400 -backlight flash", false, 400,
		  COLOR_ALERT },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct canvas goodbye;

		serve("16x2", cases[i].config);
		join_with_screen(cases[i].commands);
		set_night(cases[i].night);
		pass(7 * FRAME); /* the dark phase of a flash */
		core_goodbye(served_core(), &goodbye);
		assert_int_equal(level_of(&goodbye), cases[i].level);
		assert_int_equal(goodbye.color, cases[i].color);
		assert_int_equal(goodbye.cells[0].code_point, 'T');
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_screen_has_a_color_and_a_brightness_of_its_own),
		cmocka_unit_test(the_night_dims_whatever_is_showing),
		cmocka_unit_test(an_alert_overrides_the_night_while_it_shows),
		cmocka_unit_test(a_key_overrides_the_night_for_a_while),
		cmocka_unit_test(a_change_of_the_picture_restarts_the_idle_time),
		cmocka_unit_test(rotation_and_the_same_picture_sent_again_are_no_change),
		cmocka_unit_test(the_light_at_exit_is_as_the_config_says),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
