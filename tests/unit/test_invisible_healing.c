/* test_invisible_healing.c - a healthy panel shows no healing, and any other is repaired. */
#include <inttypes.h>

#include "tests/unit/testbed.h"

#define HOUR	(3600 * SECOND)
#define REFRESH (20 * SECOND)

/* About one scan of the panel, and a tenth of an LCD's response time. */
#define LONGEST_CURSOR_GAP (20 * MILLISECOND)

/* A panel that shows text and glyphs, and whose viewer has only now begun to look. */
static struct testbed *watched(struct board board, const char *wiring, const char *keys, bool lit)
{
	struct testbed *testbed = testbed_new(board, "%s%s", wiring, keys);
	struct dice dice = { 1 };

	testbed->sim.now += SECOND; /* as an OLED that the config does not name has had */
	testbed_run(testbed, 0);
	testbed_scribble(testbed, &dice, 100);
	testbed->canvas.backlight = lit;
	testbed_show(testbed);
	testbed->module->visible = (struct sim_visible){ 0 };
	return testbed;
}

static void assert_nothing_seen(const struct testbed *testbed)
{
	const struct sim_visible *seen = &testbed->module->visible;

	if (!(seen->line_mode + seen->cursor + seen->brightness + seen->display + seen->light) &&
	    seen->longest_cursor_gap <= LONGEST_CURSOR_GAP)
		return;
	testbed_print_config(testbed);
	fail_msg("seen: %u line mode, %u cursor, %u brightness, %u display, %u light; the cursor "
		 "went for %" PRId64 " us",
		 seen->line_mode, seen->cursor, seen->brightness, seen->display, seen->light,
		 seen->longest_cursor_gap / MICROSECOND);
}

/* An hour, of which the last minutes have a cursor, and the very last no backlight. */
static void watch_for_an_hour(struct board board, const char *wiring, const char *keys)
{
	struct testbed *testbed = watched(board, wiring, keys, true);
	struct canvas *canvas = &testbed->canvas;

	testbed_run(testbed, HOUR - 120 * SECOND);
	assert_nothing_seen(testbed);
	for (enum cursor_style style = CURSOR_UNDERLINE; style <= CURSOR_BLOCK; style++) {
		testbed_assert_right(testbed);
		canvas->cursor = (struct canvas_cursor){ style, 2, canvas->rows - 1 };
		canvas->backlight = style == CURSOR_UNDERLINE;
		testbed_show(testbed);
		testbed->module->visible = (struct sim_visible){ 0 };
		testbed_run(testbed, 60 * SECOND);
		assert_nothing_seen(testbed);
	}
	assert_int_equal(testbed_status(testbed).errors, 0);
	testbed_free(testbed);
}

static struct board of_part(struct board board, enum sim_part part, int cols, int rows)
{
	board.part = part;
	board.geometry = sim_geometry(part, cols, rows);
	return board;
}

static struct board write_only(struct board board)
{
	board.wiring.rw = SIM_UNWIRED;
	return board;
}

static const struct {
	enum sim_part part;
	int cols, rows;
	const char *keys;
} models[] = {
	{ SIM_HD44780, 16, 2, "Size=16x2" },
	{ SIM_KS0066, 8, 1, "Size=8x1" },
	{ SIM_KS0073, 20, 4, "Model=ks0073" },
	{ SIM_WS0010, 16, 2, "Size=16x2\nModel=winstar_oled\nFontBank=2" },
	{ SIM_WS0010, 16, 2, "Size=16x2" },
	{ SIM_PT6314, 16, 2, "Size=16x2\nModel=pt6314_vfd" },
};

static void every_model_on_every_wiring_sees_nothing_in_an_hour(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		int cols = models[i].cols, rows = models[i].rows;
		struct board i2c = of_part(board_common(1, 1), models[i].part, cols, rows);
		struct board pi = of_part(board_pi(1, 1), models[i].part, cols, rows);
		struct board grounded = pi;
		const char *keys = models[i].keys;

		grounded.wiring.low_data_grounded = true;
		watch_for_an_hour(i2c, COMMON_BACKPACK "Backlight=yes\nBacklight=internal\n", keys);
		watch_for_an_hour(write_only(i2c), COMMON_BACKPACK "ReadBack=no\n", keys);
		watch_for_an_hour(pi, PI_HEADER, keys);
		watch_for_an_hour(grounded, PI_HEADER, keys);
		watch_for_an_hour(board_with_rw(pi), PI_HEADER READING, keys);
		watch_for_an_hour(board_with_eight_bits(pi), PI_HEADER EIGHT_BITS, keys);
		watch_for_an_hour(board_with_rw(board_with_eight_bits(pi)),
				  PI_HEADER READING EIGHT_BITS, keys);
	}
}

static void every_module_and_expander_sees_nothing_in_an_hour(void **state)
{
	struct board common = board_common(16, 2), pca9554 = common, adafruit = common;
	struct board largest = write_only(board_common(40, 4));

	pca9554.expander = SIM_PCA9554;
	adafruit.expander = SIM_MCP23008;
	adafruit.wiring = sim_wiring(1, SIM_UNWIRED, 2, 7, 3);
	largest.wiring.enable[1] = 1;
	watch_for_an_hour(pca9554, COMMON_BACKPACK, "Size=16x2\nExpander=pca9554");
	watch_for_an_hour(adafruit, "Backpack=adafruit\n", "Size=16x2");
	watch_for_an_hour(board_plate(), PI_PLATE, "");
	watch_for_an_hour(largest, COMMON_BACKPACK, "Size=40x4\ni2c_line_EN2=0x02");
	watch_for_an_hour(of_part(common, SIM_KS0066, 16, 4), COMMON_BACKPACK, "Module=BC1604A");
	watch_for_an_hour(of_part(common, SIM_PT0066, 16, 2), COMMON_BACKPACK, "Module=BL1602AM");
	watch_for_an_hour(of_part(common, SIM_SPLC780, 8, 2), COMMON_BACKPACK, "Module=SC802A");
	watch_for_an_hour(of_part(common, SIM_ST7066, 20, 4), COMMON_BACKPACK, "Module=BC2004D");
	watch_for_an_hour(of_part(common, SIM_ST7066, 12, 2), COMMON_BACKPACK,
			  "Module=generic12x2");
}

/* LCDd's keys for an ST7036 on parallel wires. Like an HD44780, it has no extended registers. */
static void three_rows_by_a_strap_see_nothing_in_an_hour(void **state)
{
	struct board board = board_pi(8, 3);

	board.geometry = (struct sim_geometry){ 8, 3, { 0x00, 0x10, 0x20 } };
	watch_for_an_hour(board, PI_HEADER, "Size=8x3\nExtendedMode=yes\nLineAddress=0x10");
}

/* Or the tests above would prove nothing. */
static void viewer_sees_a_restart(void **state)
{
	struct testbed *testbed = watched(of_part(board_pi(1, 1), SIM_PT6314, 8, 2), PI_HEADER,
					  "Size=8x2\nModel=pt6314_vfd", false);
	const struct sim_visible *seen = &testbed->module->visible;

	for (int col = 0; col < 2; col++) {
		testbed_restart(testbed);
		testbed->canvas.cursor = (struct canvas_cursor){ CURSOR_BLOCK, col, 0 };
		testbed_show(testbed);
		testbed_run(testbed, 0);
	}
	assert_true(seen->line_mode && seen->cursor && seen->brightness && seen->display &&
		    seen->light && seen->longest_cursor_gap);
	testbed_free(testbed);
}

static void light_instructions_hold_through_a_refresh(void **state)
{
	static const struct {
		enum sim_part part;
		const char *keys;
		bool goes_blank;
	} cases[] = {
		{ SIM_HD44780, "BacklightCmdOn=0x0c\nBacklightCmdOff=0x08", true },
		{ SIM_WS0010, "BacklightCmdOn=0x170c\nBacklightCmdOff=0x0813", true },
		{ SIM_WS0010, "BacklightCmdOn=0x17\nBacklightCmdOff=0x13\nModel=winstar_oled" },
		{ SIM_PT6314, "BacklightCmdOn=0x28\nBacklightCmdOff=0x2b" },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
		struct board board = of_part(board_common(1, 1), cases[i / 2].part, 16, 2);
		struct testbed *testbed =
			watched(i % 2 ? board : write_only(board),
				COMMON_BACKPACK "Size=16x2\nBacklight=internalCmds\n",
				cases[i / 2].keys, false);

		testbed_run(testbed, 2 * REFRESH);
		assert_nothing_seen(testbed);
		testbed->canvas.cursor.style = CURSOR_BLOCK;
		testbed_show(testbed);
		assert_int_equal(testbed->module->controllers[0].modes.display_on,
				 !cases[i / 2].goes_blank);
		testbed->canvas.backlight = true;
		testbed_show(testbed);
		testbed_assert_right(testbed);
		testbed_free(testbed);
	}
}

/*
 * The interface has 18 states: 8-bit mode, 4-bit mode with any of 16 nibbles
 * pending, and in sync. Out of sync, N and F are also made wrong and locked,
 * unless hiding a cursor might put the controller back in sync by chance.
 */
static void put_in_state(struct sim_controller *controller, int state)
{
	if (state == 17)
		return;
	controller->modes.eight_bit = state == 16;
	controller->interface.second_half = state < 16;
	controller->interface.first_half = (uint8_t)(state << 4);
	if (state < 16 && controller->modes.underline)
		return;
	controller->modes.two_lines = !controller->modes.two_lines;
	controller->modes.tall_font = controller->part == SIM_HD44780;
	controller->lines_locked = true;
}

static void one_refresh_repairs_a_write_only_panel_in_every_state(void **state)
{
	for (size_t i = 0; i < 4 * ARRAY_SIZE(models); i++) {
		struct board board = of_part(board_pi(1, 1), models[i / 4].part, models[i / 4].cols,
					     models[i / 4].rows);

		board.wiring.low_data_grounded = i & 1;
		for (int start = 0; start < 18; start++) {
			struct testbed *testbed =
				watched(board, PI_HEADER, models[i / 4].keys, true);

			testbed->canvas.cursor.style = i & 2 ? CURSOR_UNDERLINE : CURSOR_OFF;
			testbed_show(testbed);
			testbed->module->visible = (struct sim_visible){ 0 };
			put_in_state(&testbed->module->controllers[0], start);
			testbed_run(testbed, REFRESH);
			if (!testbed_is_right(testbed))
				fail_msg("case %zu was not repaired from state %d", i, start);
			assert_int_equal(sim_module_counts(testbed->module).clears, 1);
			if (start == 17)
				assert_nothing_seen(testbed);
			testbed_free(testbed);
		}
	}
}

static void assert_no_sync_pulse(struct testbed *testbed)
{
	const struct sim_controller *controller = &testbed->module->controllers[0];

	assert_false(controller->modes.eight_bit);
	assert_int_not_equal(controller->address, 3); /* where sync_by_addresses() goes */
	testbed->interfere = assert_no_sync_pulse;
	testbed->countdown = 0;
}

static void panel_that_passes_its_check_gets_no_sync_pulses(void **state)
{
	struct testbed *testbed = watched(board_common(2, 2), COMMON_BACKPACK, "Size=2x2", true);
	unsigned writes = sim_module_counts(testbed->module).ddram_writes;

	assert_no_sync_pulse(testbed);
	testbed_run(testbed, REFRESH);
	assert_int_equal(sim_module_counts(testbed->module).ddram_writes, writes + 4);
	testbed_free(testbed);
}

static void wrong_line_mode_is_found_and_reset(void **state)
{
	for (int rows = 1; rows <= 2; rows++) {
		struct testbed *testbed = watched(board_common(8, rows), COMMON_BACKPACK,
						  rows == 1 ? "Size=8x1" : "Size=8x2", true);

		testbed->module->controllers[0].modes.two_lines = rows == 1;
		testbed_run(testbed, REFRESH);
		assert_int_equal(testbed->module->controllers[0].modes.two_lines, rows == 2);
		assert_int_equal(testbed_status(testbed).recoveries, 1);
		testbed_free(testbed);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_model_on_every_wiring_sees_nothing_in_an_hour),
		cmocka_unit_test(every_module_and_expander_sees_nothing_in_an_hour),
		cmocka_unit_test(three_rows_by_a_strap_see_nothing_in_an_hour),
		cmocka_unit_test(viewer_sees_a_restart),
		cmocka_unit_test(light_instructions_hold_through_a_refresh),
		cmocka_unit_test(one_refresh_repairs_a_write_only_panel_in_every_state),
		cmocka_unit_test(panel_that_passes_its_check_gets_no_sync_pulses),
		cmocka_unit_test(wrong_line_mode_is_found_and_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
