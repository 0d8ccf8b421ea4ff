/* test_serial_panels.c - the MtxOrb and icp_a106 drivers, on their models and a simulated clock. */
#include <string.h>

#include "drivers/icp/icp.h"
#include "drivers/mtxorb/mtxorb.h"
#include "tests/unit/adapter_testbed.h"

#define MINUTE (60 * SECOND)
#define HOUR   (60 * MINUTE)

/* As the manual states them. */
#define HEALING_TIME   (62 * SECOND)
#define ICP_FRAME_TIME (625 * MILLISECOND)
#define WRITES_A_DAY   (100000 / 3653)

#define ICP (-1)

#define AMBER COLOR_RGB(0xffbf00)

static const struct set_up {
	int model; /* enum sim_mtxorb_model, or ICP */
	int cols, rows;
	const char *keys;
} set_ups[] = {
	{ SIM_LCD2041, 20, 4, "" },
	{ SIM_LK204, 20, 4, "Type=lkd\nhasAdjustableBacklight=no\n" },
	{ SIM_LK204, 40, 4, "Type=lkd\nSpeed=2400\n" },
	{ SIM_LK204, 20, 2, "" },
	{ SIM_VFD2041, 20, 4, "Type=vfd\n" },
	{ SIM_VK204, 20, 4, "Type=vkd\n" },
	{ SIM_BACKPACK, 16, 2, "Type=adafruit\n" },
	{ SIM_BACKPACK, 20, 4, "Type=lkd\n" },
	{ SIM_BACKPACK, 16, 2, "" },
	{ ICP, 16, 2, "" },
	{ ICP, 20, 2, "" },
};

#define SET_UPS_END (set_ups + ARRAY_SIZE(set_ups))

static struct testbed *started(int model, int cols, int rows, const char *keys)
{
	struct testbed *testbed = serial_testbed_new(model == ICP ? &icp_driver : &mtxorb_driver,
						     MAX(model, 0), cols, rows, keys);

	testbed_run(testbed, 0);
	return testbed;
}

/* Lets a frame that an ICP holds back go out. */
static void show(struct testbed *testbed)
{
	testbed_show(testbed);
	testbed_run(testbed, ICP_FRAME_TIME);
}

/* An ICP has no glyphs, so it gets their stand-ins here. */
static void scribble(struct testbed *testbed, struct dice *dice, unsigned count)
{
	struct canvas_cell *cells = testbed->canvas.cells;

	testbed_scribble(testbed, dice, count);
	for (int i = 0; i < CANVAS_MAX_CELLS && adapter.driver->ops == &icp_driver; i++)
		cells[i] = cell_character(cell_as_text(&cells[i]));
}

static struct testbed *showing_much(const struct set_up *set_up, struct dice *dice)
{
	struct testbed *testbed = started(set_up->model, set_up->cols, set_up->rows, set_up->keys);

	scribble(testbed, dice, 400);
	show(testbed);
	return testbed;
}

static unsigned show_row(struct testbed *testbed, int row, const char *text)
{
	unsigned before = adapter.transfers;

	for (int col = 0; text[col]; col++)
		canvas_put(&testbed->canvas, col, row, cell_character((uint8_t)text[col]));
	show(testbed);
	return adapter.transfers - before;
}

static void set_light(struct testbed *testbed, bool lit, color_t color, nsec_t span)
{
	testbed->canvas.backlight = lit;
	testbed->canvas.color = color;
	testbed_show(testbed);
	testbed_run(testbed, span);
}

static bool is_red(void)
{
	return !adapter.mtxorb.settings[SIM_MTXORB_GREEN];
}

/* Both drivers */

static void test_any_picture_arrives(void **state)
{
	struct dice dice = { 1 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &dice);
		bool has_light = set_up->model != SIM_VFD2041 && set_up->model != SIM_VK204;

		adapter.mtxorb.unknown_commands = 0;
		for (int frame = 0; frame < 80; frame++) {
			scribble(testbed, &dice, dice_roll(&dice, 30));
			if (set_up->model != ICP)
				testbed->canvas.cursor =
					(struct canvas_cursor){ dice_roll(&dice, 3),
								dice_roll(&dice, set_up->cols),
								dice_roll(&dice, set_up->rows) };
			testbed->canvas.backlight = !has_light || dice_roll(&dice, 2);
			show(testbed);
			testbed_assert_right(testbed);
			testbed_run(testbed, dice_roll(&dice, 4) * SECOND);
		}
		assert_int_equal(adapter.mtxorb.unknown_commands + adapter.icp.garbled, 0);
		assert_string_equal(captured_log(), "");
		serial_testbed_free(testbed);
	}
}

static void test_a_still_screen_costs_next_to_nothing_and_never_flickers(void **state)
{
	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &(struct dice){ 2 });
		unsigned bytes = adapter.transfers,
			 clears = sim_module_counts(testbed->module).clears;

		testbed->module->visible = (struct sim_visible){ 0 };
		testbed_run(testbed, HOUR);
		assert_in_range(adapter.transfers - bytes, 1, 3600 * (set_up->cols > 20 ? 5 : 4));
		assert_int_equal(testbed->module->visible.light + testbed->module->visible.display,
				 0);
		assert_int_equal(sim_module_counts(testbed->module).clears, clears);
		testbed_assert_right(testbed);
		serial_testbed_free(testbed);
	}
}

static void test_a_lost_byte_or_a_loss_of_power_heals(void **state)
{
	struct dice dice = { 3 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &dice);

		for (int round = 0; round < 40; round++) {
			if (round % 4)
				adapter.lost_byte = adapter.transfers + 1 + dice_roll(&dice, 8);
			else
				adapter_power_on();
			scribble(testbed, &dice, 10);
			show(testbed);
			adapter.lost_byte = 0;
			/* A refresh may fall in a backpack's start, or go to an ICP's long count.
			 */
			testbed_run(testbed, (set_up->model == ICP ? 3 : 2) * HEALING_TIME);
			testbed_assert_right(testbed);
			testbed_run(testbed, dice_roll(&dice, 60) * SECOND);
		}
		serial_testbed_free(testbed);
	}
}

static void test_a_replug_gets_its_picture_back(void **state)
{
	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &(struct dice){ 4 });

		testbed->unplugged = true;
		testbed_run(testbed, HEALING_TIME);
		assert_int_equal(testbed_status(testbed).health, DISPLAY_DOWN);
		adapter_power_on();
		testbed->unplugged = false;
		testbed_run(testbed, 3 * SECOND);
		testbed_assert_right(testbed);
		assert_false(testbed_status(testbed).confirmed);
		serial_testbed_free(testbed);
	}
}

/* MtxOrb */

static void test_it_starts_after_a_command_that_was_cut_anywhere(void **state)
{
	for (size_t length = 1; length < sizeof(adapter.mtxorb.command); length++) {
		struct testbed *testbed =
			serial_testbed_new(&mtxorb_driver, SIM_LK204, 20, 4, "Type=lkd\n");

		memcpy(adapter.mtxorb.command, "\xfe\x4e", 2);
		adapter.mtxorb.length = length;
		testbed_scribble(testbed, &(struct dice){ 5 }, 400);
		show(testbed);
		testbed_assert_right(testbed);
		serial_testbed_free(testbed);
	}
}

static void test_a_frame_costs_only_what_changed(void **state)
{
	static const struct {
		const char *text;
		unsigned bytes;
	} cases[] = {
		{ "abcdefghijklmnop", 0 },
		{ "aXcdefghijklmnop", 4 + 1 },
		{ "aXcdeXghijklmnop", 4 + 5 },
		{ "aXcdefgXijklmnop", 4 + 1 + 4 + 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed = started(SIM_LK204, 16, 2, "Type=lkd\n");

		show_row(testbed, 1, "abcdefghijklmnop");
		assert_int_equal(show_row(testbed, 1, cases[i].text), cases[i].bytes);
		testbed_assert_right(testbed);
		serial_testbed_free(testbed);
	}
}

static void test_no_byte_of_text_is_taken_for_a_command(void **state)
{
	struct testbed *testbed = started(SIM_BACKPACK, 16, 2, "Type=adafruit\nCharMap=none\n");

	show_row(testbed, 0, "\xfeX\x08\x0d end");
	assert_int_equal(adapter.mtxorb.unknown_commands, 0);
	assert_int_equal(sim_module_code(testbed->module, 1, 0), 'X');
	assert_int_equal(sim_module_code(testbed->module, 7, 0), 'd');
	serial_testbed_free(testbed);
}

static void test_outputs_follow_the_canvas_and_outlast_a_loss_of_power(void **state)
{
	static const struct {
		enum sim_mtxorb_model model;
		const char *keys;
		unsigned outputs;
	} cases[] = {
		{ SIM_LCD2041, "", 0x01 },
		{ SIM_LK204, "Type=lkd\n", 0x2a },
		{ SIM_BACKPACK, "Type=adafruit\n", 0x0a },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed = started(cases[i].model, 16, 2, cases[i].keys);

		testbed->canvas.outputs = 0xaa;
		show(testbed);
		assert_int_equal(adapter.mtxorb.outputs, cases[i].outputs);
		adapter_power_on();
		testbed_run(testbed, HEALING_TIME);
		assert_int_equal(adapter.mtxorb.outputs, cases[i].outputs);
		testbed->canvas.outputs = 0;
		show(testbed);
		assert_int_equal(adapter.mtxorb.outputs, 0);
		testbed_assert_right(testbed);
		serial_testbed_free(testbed);
	}
}

static void test_a_vfd_dims_when_off_and_goes_blank_when_asleep(void **state)
{
	struct testbed *testbed = started(SIM_VK204, 20, 4, "Type=vkd\n");

	assert_int_equal(adapter.mtxorb.settings[SIM_MTXORB_BRIGHTNESS], 3);
	set_light(testbed, false, COLOR_DEFAULT, 0);
	assert_int_equal(adapter.mtxorb.settings[SIM_MTXORB_BRIGHTNESS], 0);
	assert_true(testbed->module->controllers[0].modes.display_on);
	testbed->canvas.asleep = true;
	set_light(testbed, false, COLOR_DEFAULT, 2 * MINUTE);
	assert_false(testbed->module->controllers[0].modes.display_on);
	testbed->canvas.asleep = false;
	set_light(testbed, true, COLOR_DEFAULT, 0);
	testbed_assert_right(testbed);
	serial_testbed_free(testbed);
}

static void test_a_matrix_orbital_follows_every_change_of_level_and_stores_none(void **state)
{
	struct testbed *testbed = started(SIM_LK204, 20, 4, "Type=lkd\nOffBrightness=200\n");

	for (int change = 0; change < 200; change++) {
		set_light(testbed, change % 2, COLOR_DEFAULT, SECOND);
		assert_int_equal(adapter.mtxorb.settings[SIM_MTXORB_BRIGHTNESS],
				 change % 2 ? 255 : 51);
	}
	assert_int_equal(sim_mtxorb_wear(&adapter.mtxorb), 0);
	serial_testbed_free(testbed);
}

/* Every second hour an alert blinks in red, by turns with other screens. Nights are dim. */
static void live_an_hour(struct testbed *testbed, int hour, bool has_colors, struct dice *dice)
{
	nsec_t end = testbed->sim.now + HOUR;

	testbed->canvas.brightness = hour % 24 < 7 ? 100 : BRIGHTNESS_FULL;
	for (int turn = 0; turn < 100 && hour % 2; turn++) {
		for (int blink = 0; blink < 2; blink++) {
			set_light(testbed, false, COLOR_ALERT, 250 * MILLISECOND);
			set_light(testbed, true, COLOR_ALERT, 1750 * MILLISECOND);
			assert_true(sim_module_lit(testbed->module));
			/* The ration lasts for the first six alerts, and then for every second. */
			assert_true(is_red() || !has_colors || (hour > 12 && hour % 4 == 1));
		}
		set_light(testbed, true, dice_roll(dice, 2) ? AMBER : COLOR_DEFAULT, 4 * SECOND);
	}
	testbed->unplugged = hour % 3 == 0;
	set_light(testbed, true, COLOR_DEFAULT, 2 * MINUTE);
	if (testbed->unplugged)
		adapter_power_on();
	testbed->unplugged = false;
	testbed_run(testbed, end - testbed->sim.now);
	assert_false(is_red());
}

static void test_a_day_leaves_a_backpack_good_for_ten_years(void **state)
{
	static const char *const sections[] = {
		"Type=adafruit\n",
		"Type=adafruit\nOffBrightness=300\n",
		"Type=lkd\nOffBrightness=300\n",
		"Type=lcd\nhasAdjustableBacklight=no\n",
	};
	struct dice dice = { 6 };

	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		struct testbed *testbed = started(SIM_BACKPACK, 16, 2, sections[i]);

		for (int hour = 0; hour < 24; hour++)
			live_an_hour(testbed, hour, strstr(sections[i], "adafruit"), &dice);
		serial_testbed_free(testbed);
		print_message("%u writes to the most worn cell\n",
			      sim_mtxorb_wear(&adapter.mtxorb));
		assert_in_range(sim_mtxorb_wear(&adapter.mtxorb), 1, WRITES_A_DAY);
	}
}

static void test_blinking_to_dark_is_never_held_back(void **state)
{
	struct testbed *testbed = started(SIM_BACKPACK, 16, 2, "Type=adafruit\n");

	for (int change = 0; change < 500; change++) {
		set_light(testbed, change % 2, COLOR_DEFAULT, 250 * MILLISECOND);
		testbed_assert_right(testbed);
	}
	assert_int_equal(sim_mtxorb_wear(&adapter.mtxorb), 1);
	assert_string_equal(captured_log(), "");
	serial_testbed_free(testbed);
}

static void test_a_colour_that_is_held_back_is_the_alerts_and_goes_once_that_is_over(void **state)
{
	struct testbed *testbed = started(SIM_BACKPACK, 16, 2, "Type=adafruit\n");

	for (int turn = 0; turn < 20; turn++) {
		set_light(testbed, true, COLOR_ALERT, 4 * SECOND);
		set_light(testbed, true, COLOR_DEFAULT, 4 * SECOND);
	}
	assert_true(is_red());
	assert_contains(captured_log(), "wear out a backpack's EEPROM");
	testbed_run(testbed, MINUTE);
	assert_false(is_red());
	serial_testbed_free(testbed);
}

static void test_no_colour_outlasts_the_wish_for_it_by_more_than_a_minute(void **state)
{
	static const color_t colors[] = { COLOR_DEFAULT, COLOR_ALERT, COLOR_RGB(0x00ff00) };
	struct testbed *testbed = started(SIM_BACKPACK, 16, 2, "Type=adafruit\n");
	const uint8_t *leds = adapter.mtxorb.settings;
	nsec_t last_wanted[ARRAY_SIZE(colors)] = { 0 };
	struct dice dice = { 9 };

	while (testbed->sim.now < 24 * HOUR) {
		unsigned wanted = dice_roll(&dice, ARRAY_SIZE(colors)), shown;

		set_light(testbed, true, colors[wanted], (1 + dice_roll(&dice, 100)) * SECOND);
		last_wanted[wanted] = testbed->sim.now;
		shown = is_red() ? 1 : leds[SIM_MTXORB_RED] ? 0 : 2;
		assert_true(!shown || testbed->sim.now - last_wanted[shown] <= MINUTE + SECOND);
		assert_false(wanted == 1 && shown == 2);
	}
	serial_testbed_free(testbed);
	assert_in_range(sim_mtxorb_wear(&adapter.mtxorb), 12, WRITES_A_DAY);
}

static void test_other_colours_leave_enough_of_the_ration_for_an_alert(void **state)
{
	struct testbed *testbed = started(SIM_BACKPACK, 16, 2, "Type=adafruit\n");

	for (int change = 0; change < 100; change++)
		set_light(testbed, true, change % 2 ? COLOR_DEFAULT : AMBER, 5 * MINUTE);
	set_light(testbed, true, COLOR_ALERT, 0);
	assert_true(is_red());
	serial_testbed_free(testbed);
}

static void test_each_step_in_the_menu_shows_on_a_backpack(void **state)
{
	struct testbed *testbed = started(SIM_BACKPACK, 16, 2, "Type=adafruit\n");

	for (int level = 1000; level > 0; level -= 25) {
		panel_set_levels(testbed->panel, (const int[]){ level, 0, level });
		assert_int_equal(adapter.mtxorb.settings[SIM_MTXORB_BRIGHTNESS],
				 level * 255 / 1000);
		assert_int_equal(adapter.mtxorb.settings[SIM_MTXORB_CONTRAST], level * 255 / 1000);
	}
	serial_testbed_free(testbed);
}

static void test_letters_are_keys_as_the_map_says(void **state)
{
	for (int is_test = 0; is_test < 2; is_test++) {
		struct testbed *testbed = started(SIM_LK204, 20, 4,
						  is_test ? "KeyMap_A=a\nkeypad_test_mode=yes\n"
							  : "KeyMap_A=a\nKeyMap_Y=y\n");

		adapter_send("ABYZaA", 6);
		panel_poll_now(testbed->panel);
		testbed_run(testbed, 0);
		assert_string_equal(testbed->keys, is_test ? "" : "aya");
		assert_int_equal(!strstr(captured_log(), "key B was pressed; KeyMap_B"), !is_test);
		serial_testbed_free(testbed);
	}
}

/* icp_a106 */

static void test_a_flood_of_frames_keeps_to_the_pace_and_the_last_one_shows(void **state)
{
	struct testbed *testbed = started(ICP, 16, 2, "SelfHeal=no\n");
	nsec_t end = testbed->sim.now + 100 * ICP_FRAME_TIME;
	unsigned before = adapter.transfers;
	struct dice dice = { 7 };

	while (testbed->sim.now < end) {
		scribble(testbed, &dice, 20);
		testbed_show(testbed);
		testbed_run(testbed, 20 * MILLISECOND);
	}
	assert_in_range(adapter.transfers - before, 100 * 40, 102 * 40);
	scribble(testbed, &dice, 20);
	testbed_show(testbed);
	panel_stop(testbed->panel);
	testbed_assert_right(testbed);
	serial_testbed_free(testbed);
}

static void test_short_and_long_presses_are_told_apart_even_within_a_frame(void **state)
{
	static const char *const names[2][2] = { { "Enter", "Escape" }, { "Down", "Up" } };
	struct testbed *testbed = started(ICP, 20, 2, "");
	struct dice dice = { 8 };

	for (int round = 0; round < 200; round++) {
		unsigned key = dice_roll(&dice, 2), is_long = dice_roll(&dice, 2);

		testbed->keys[0] = '\0';
		adapter.key_status = (uint8_t)(1 << key);
		adapter.pressed_at = testbed->sim.now + dice_roll(&dice, 600) * MILLISECOND;
		adapter.released_at = adapter.pressed_at + (is_long ? 330 : 270) * MILLISECOND;
		scribble(testbed, &dice, 20);
		testbed_show(testbed);
		do {
			testbed_run(testbed, 5 * MILLISECOND);
			panel_poll_now(testbed->panel);
		} while (testbed->sim.now < adapter.released_at + SECOND);
		assert_string_equal(testbed->keys, names[key][is_long]);
	}
	serial_testbed_free(testbed);
}

static void test_an_icp_shows_stand_ins_and_draws_the_cursor(void **state)
{
	struct testbed *testbed = started(ICP, 16, 2, "");
	struct canvas *canvas = &testbed->canvas;

	canvas->cells[0] =
		(struct canvas_cell){ .kind = CELL_BAR, .stand_in = '|', .bitmap = { { 0x10 } } };
	canvas->cells[1] = cell_character(u'é');
	canvas->cursor = (struct canvas_cursor){ CURSOR_BLOCK, 2, 0 };
	for (int is_lit = 0; is_lit < 2; is_lit++) {
		canvas->cursor_lit = is_lit;
		show(testbed);
		assert_memory_equal(testbed->module->controllers[0].ddram,
				    is_lit ? "|e\xff" : "|e ", 3);
	}
	serial_testbed_free(testbed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_any_picture_arrives),
		cmocka_unit_test(test_a_still_screen_costs_next_to_nothing_and_never_flickers),
		cmocka_unit_test(test_a_lost_byte_or_a_loss_of_power_heals),
		cmocka_unit_test(test_a_replug_gets_its_picture_back),
		cmocka_unit_test(test_it_starts_after_a_command_that_was_cut_anywhere),
		cmocka_unit_test(test_a_frame_costs_only_what_changed),
		cmocka_unit_test(test_no_byte_of_text_is_taken_for_a_command),
		cmocka_unit_test(test_outputs_follow_the_canvas_and_outlast_a_loss_of_power),
		cmocka_unit_test(test_a_vfd_dims_when_off_and_goes_blank_when_asleep),
		cmocka_unit_test(
			test_a_matrix_orbital_follows_every_change_of_level_and_stores_none),
		cmocka_unit_test(test_a_day_leaves_a_backpack_good_for_ten_years),
		cmocka_unit_test(test_blinking_to_dark_is_never_held_back),
		cmocka_unit_test(
			test_a_colour_that_is_held_back_is_the_alerts_and_goes_once_that_is_over),
		cmocka_unit_test(test_no_colour_outlasts_the_wish_for_it_by_more_than_a_minute),
		cmocka_unit_test(test_other_colours_leave_enough_of_the_ration_for_an_alert),
		cmocka_unit_test(test_each_step_in_the_menu_shows_on_a_backpack),
		cmocka_unit_test(test_letters_are_keys_as_the_map_says),
		cmocka_unit_test(test_a_flood_of_frames_keeps_to_the_pace_and_the_last_one_shows),
		cmocka_unit_test(test_short_and_long_presses_are_told_apart_even_within_a_frame),
		cmocka_unit_test(test_an_icp_shows_stand_ins_and_draws_the_cursor),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
