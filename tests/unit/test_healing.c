/* test_healing.c - faults of every kind, at any point of the byte stream, heal in time. */
#include <inttypes.h>
#include <string.h>

#include "tests/rigs/faults.h"
#include "tests/unit/testbed.h"

#define FOUND_BY_CHECK	 (3 * SECOND)
#define FOUND_BY_REFRESH (20 * SECOND)

/* About the length of a refresh, so that a fault may fall on any byte of one. */
#define STREAM_SPAN 700

struct healing_trial {
	struct dice dice;
	bool is_on_gpio;
	bool is_checked;
	bool is_still;
	enum fault_kind fault;
	nsec_t injected_at;
	unsigned refusals; /* of pulses, before the fault */
};

static void inject_fault(struct testbed *testbed)
{
	struct healing_trial *trial = testbed->context;
	uint32_t chance = dice_roll(&trial->dice, 1U << 30);

	trial->injected_at = testbed->sim.now;
	trial->refusals = sim_module_violations(testbed->module).busy;
	if (trial->is_on_gpio)
		fault_module(testbed->module, testbed->sim.now, trial->fault, chance);
	else
		fault_expander(&testbed->sim.expander, testbed->sim.now, trial->fault, chance);
}

static void unplug(struct testbed *testbed)
{
	testbed->unplugged = true;
}

/* Lets time pass up to the next timer or, if that comes sooner, a random moment. */
static void advance(struct testbed *testbed)
{
	struct healing_trial *trial = testbed->context;
	nsec_t span = (1 + dice_roll(&trial->dice, 2000)) * MILLISECOND;
	nsec_t to_timer = MAX(panel_deadline(testbed->panel) - testbed->sim.now, 0);

	testbed_run(testbed, MIN(span, to_timer));
	if (trial->is_still || span > to_timer)
		return;
	testbed_scribble(testbed, &trial->dice, 1 + dice_roll(&trial->dice, 10));
	testbed_show(testbed);
}

/* Either while the bus is idle, or at a random byte. */
static void at_random_point(struct testbed *testbed, void (*interfere)(struct testbed *))
{
	struct healing_trial *trial = testbed->context;

	if (dice_roll(&trial->dice, 3) == 0) {
		advance(testbed);
		interfere(testbed);
		return;
	}
	testbed->interfere = interfere;
	testbed->countdown = dice_roll(&trial->dice, STREAM_SPAN);
	while (testbed->interfere)
		advance(testbed);
}

/*
 * On a bus that is faster than the controller, a stray pulse makes it miss one
 * of ours, and on an 8-bit bus it is a whole byte. Either way the controller is
 * left in sync, with a wrong byte that no check can see.
 */
static nsec_t time_allowed(const struct testbed *testbed)
{
	const struct healing_trial *trial = testbed->context;
	bool outruns_controller = trial->is_on_gpio || testbed->device.hz > I2C_STANDARD_HZ;
	bool missed_pulse = sim_module_violations(testbed->module).busy > trial->refusals;
	bool stays_in_sync =
		testbed->config.panel.link->eight_bit || (outruns_controller && missed_pulse);

	if (trial->fault == FAULT_SLIPPED_NIBBLE && stays_in_sync)
		return FOUND_BY_REFRESH;
	return trial->is_checked && trial->fault <= FAULT_REPLUG ? FOUND_BY_CHECK
								 : FOUND_BY_REFRESH;
}

static void try_one_fault(struct testbed *testbed, int number)
{
	struct healing_trial *trial = testbed->context;

	trial->fault = dice_roll(&trial->dice, FAULTS);
	trial->is_still = dice_roll(&trial->dice, 2);
	testbed->canvas.cursor.style = number % 8 ? CURSOR_OFF : CURSOR_UNDERLINE;
	testbed_show(testbed);
	if (trial->fault == FAULT_REPLUG) {
		at_random_point(testbed, unplug);
		advance(testbed);
		inject_fault(testbed);
		testbed->unplugged = false;
	} else {
		at_random_point(testbed, inject_fault);
	}

	while (!testbed_is_right(testbed) || testbed_status(testbed).health != DISPLAY_UP) {
		advance(testbed);
		if (testbed->sim.now > trial->injected_at + time_allowed(testbed))
			fail_msg("fault %d, %s, had not healed within %" PRId64 " s", number,
				 fault_names[trial->fault], time_allowed(testbed) / SECOND);
	}
}

static void try_faults(int count, bool is_checked, struct board board, const char *keys)
{
	struct testbed *testbed = testbed_new(board, "%s", keys);
	struct healing_trial trial = { { (uint64_t)count + strlen(keys) },
				       board.expander == ON_GPIO,
				       is_checked };

	testbed->context = &trial;
	testbed->sim.now += SECOND; /* as an OLED that the config does not name has had */
	testbed_run(testbed, 0);
	testbed_scribble(testbed, &trial.dice, 200);
	testbed_show(testbed);
	for (int number = 0; number < count; number++)
		try_one_fault(testbed, number);
	testbed_free(testbed);
}

static struct board of_part(struct board board, enum sim_part part)
{
	board.part = part;
	board.geometry = sim_geometry(part, board.geometry.cols, board.geometry.rows);
	return board;
}

/* The next four tests make over 10,000 faults between them. */

static void common_backpack_heals(void **state)
{
	struct board fast = board_common(16, 2);

	fast.hz = 400000;
	try_faults(2000, true, board_common(20, 4), COMMON_BACKPACK);
	try_faults(2500, true, board_common(16, 2), COMMON_BACKPACK "Size=16x2");
	try_faults(500, true, board_common(8, 1), COMMON_BACKPACK "Size=8x1");
	try_faults(500, true, fast, COMMON_BACKPACK "Size=16x2");
}

static void other_controllers_heal(void **state)
{
	try_faults(500, true, of_part(board_common(16, 2), SIM_WS0010),
		   COMMON_BACKPACK "Size=16x2\nModel=winstar_oled");
	try_faults(300, true, of_part(board_common(16, 2), SIM_WS0010),
		   COMMON_BACKPACK "Size=16x2");
	try_faults(300, true, of_part(board_common(20, 4), SIM_KS0073),
		   COMMON_BACKPACK "Model=ks0073");
	try_faults(300, true, of_part(board_common(16, 2), SIM_PT6314),
		   COMMON_BACKPACK "Size=16x2\nModel=pt6314_vfd");
}

static void other_backpacks_heal(void **state)
{
	struct board grounded = board_common(16, 2), pca9554 = grounded, adafruit = grounded;
	struct board one_row = board_common(8, 1);

	grounded.wiring.rw = one_row.wiring.rw = SIM_UNWIRED;
	pca9554.expander = SIM_PCA9554;
	adafruit.expander = SIM_MCP23008;
	adafruit.wiring = sim_wiring(1, SIM_UNWIRED, 2, 7, 3);
	try_faults(300, false, one_row, COMMON_BACKPACK "Size=8x1");
	try_faults(500, false, grounded, COMMON_BACKPACK "Size=16x2");
	try_faults(400, true, pca9554, COMMON_BACKPACK "Size=16x2\nExpander=pca9554");
	try_faults(400, false, adafruit, "Backpack=adafruit\nSize=16x2");
	try_faults(400, true, board_plate(), PI_PLATE);
}

static void gpio_heals(void **state)
{
	struct board pi = board_pi(16, 2);

	try_faults(700, false, pi, PI_HEADER "Size=16x2");
	try_faults(200, false, of_part(pi, SIM_WS0010), PI_HEADER "Size=16x2");
	try_faults(100, false, board_pi(40, 4), PI_HEADER "Size=40x4");
	try_faults(300, false, board_with_eight_bits(pi), PI_HEADER EIGHT_BITS "Size=16x2");
	try_faults(300, true, board_with_rw(pi), PI_HEADER READING "Size=16x2");
	try_faults(300, true, board_with_rw(board_with_eight_bits(pi)),
		   PI_HEADER READING EIGHT_BITS "Size=16x2");
}

static void fill_every_slot(struct testbed *testbed)
{
	for (int i = 0; i < testbed->canvas.cols * testbed->canvas.rows; i++)
		testbed->canvas.cells[i] =
			(struct canvas_cell){ .kind = CELL_ICON,
					      .stand_in = '*',
					      .bitmap = { { 1 + i % CGRAM_SLOTS, 21 } } };
}

static void assert_healing_is_quiet(struct board board, const char *keys)
{
	const unsigned seconds = 180;
	struct testbed *testbed = testbed_new(board, "%s", keys);
	struct sim_counts before;

	testbed_run(testbed, 0);
	fill_every_slot(testbed);
	testbed_show(testbed);
	before = sim_module_counts(testbed->module);
	testbed->traffic = (struct traffic){ 0 };
	testbed_run(testbed, seconds * SECOND);

	testbed_assert_right(testbed);
	assert_in_range(testbed->traffic.bits, 1, seconds * I2C_STANDARD_HZ / 100 - 1);
	assert_in_range(testbed->traffic.wake_ups, 1, seconds);
	assert_int_equal(sim_module_counts(testbed->module).clears, before.clears);
	assert_int_equal(sim_module_counts(testbed->module).blankings, 0);
	assert_string_equal(captured_log(), "");
	testbed_free(testbed);
}

static void healing_uses_little_of_the_bus(void **state)
{
	struct board largest = board_common(40, 4);

	largest.wiring.enable[1] = largest.wiring.rw;
	largest.wiring.rw = SIM_UNWIRED;
	assert_healing_is_quiet(board_common(20, 4), COMMON_BACKPACK);
	assert_healing_is_quiet(board_common(20, 4), COMMON_BACKPACK "BytesPerWrite=1");
	assert_healing_is_quiet(largest, COMMON_BACKPACK "Size=40x4\ni2c_line_EN2=0x02");
	assert_healing_is_quiet(board_plate(), PI_PLATE);
}

static void assert_refresh_keeps_picture(struct testbed *testbed)
{
	for (int row = 0; row < testbed->canvas.rows; row += 2)
		assert_int_equal(sim_module_code(testbed->module, 3, row), 'x');
	assert_true(sim_module_lit(testbed->module));
	testbed->interfere = assert_refresh_keeps_picture;
	testbed->countdown = 0;
}

static void picture_holds_at_every_byte_of_a_refresh(void **state)
{
	struct testbed *testbed = testbed_new(board_common(20, 4), COMMON_BACKPACK);

	testbed_run(testbed, 0);
	canvas_put(&testbed->canvas, 3, 0, cell_character('x'));
	canvas_put(&testbed->canvas, 3, 2, cell_character('x'));
	testbed_show(testbed);
	assert_refresh_keeps_picture(testbed);
	testbed_run(testbed, FOUND_BY_REFRESH);
	assert_true(testbed->traffic.bytes > 80 * 4);
	testbed_free(testbed);
}

static void with_healing_off_nothing_wakes(void **state)
{
	struct testbed *testbed = testbed_new(board_common(20, 4), COMMON_BACKPACK "SelfHeal=no");

	testbed_run(testbed, 0);
	assert_true(panel_deadline(testbed->panel) == NEVER);
	testbed_free(testbed);
}

static void lcdds_refresh_keys_are_honoured(void **state)
{
	static const char *const keys[] = { "RefreshDisplay=5", "KeepAliveDisplay=5",
					    "RefreshDisplay=5\nKeepAliveDisplay=9" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(keys); i++) {
		struct testbed *testbed =
			testbed_new(board_common(20, 4), COMMON_BACKPACK "SelfHeal=%s\n%s",
				    i % 2 ? "yes" : "no", keys[i / 2]);

		testbed_run(testbed, 52 * SECOND);
		assert_int_equal(sim_module_counts(testbed->module).ddram_writes, 10 * 80);
		testbed_free(testbed);
	}
}

static void outage_is_logged_once_and_so_is_its_end(void **state)
{
	struct testbed *testbed = testbed_new(board_common(20, 4), COMMON_BACKPACK);
	struct dice dice = { 4 };

	testbed->unplugged = true;
	testbed_scribble(testbed, &dice, 50);
	testbed_show(testbed);
	testbed_run(testbed, 600 * SECOND);
	assert_int_equal(testbed_status(testbed).health, DISPLAY_DOWN);
	assert_string_equal(testbed_status(testbed).fault, "no answer");
	assert_in_range(testbed->traffic.wake_ups, 590, 602);

	testbed->unplugged = false;
	testbed_run(testbed, 1200 * MILLISECOND);
	testbed_assert_right(testbed);
	assert_string_equal(captured_log(),
			    "no answer\nthe test bus: the panel is working again\n");
	assert_int_equal(testbed_status(testbed).recoveries, 1);
	assert_string_equal(testbed_status(testbed).fault, "");
	testbed_free(testbed);
}

static void assert_log_ends_with(const char *end)
{
	const char *log = captured_log();

	assert_true(strlen(log) >= strlen(end));
	assert_string_equal(log + strlen(log) - strlen(end), end);
}

static void last_word_of_the_log_becomes_true(void **state)
{
	for (int changes = 1; changes < 30; changes++) {
		struct testbed *testbed = testbed_new(board_common(20, 4), COMMON_BACKPACK);

		testbed_run(testbed, 0);
		for (int i = 0; i < changes; i++) {
			testbed->unplugged = !testbed->unplugged;
			testbed->canvas.cells[0] = cell_character('A' + i % 26);
			testbed_show(testbed);
			testbed_run(testbed, 1100 * MILLISECOND);
		}
		testbed_run(testbed, 10 * SECOND);
		assert_log_ends_with(testbed->unplugged ? "no answer\n" : "working again\n");
		testbed_free(testbed);
	}
}

static void panel_with_the_wrong_wiring_is_never_said_to_work_again(void **state)
{
	for (int outages = 1; outages < 12; outages++) {
		struct testbed *testbed = testbed_new(board_common(20, 4), "ConnectionType=i2c");

		testbed_run(testbed, 0);
		for (int i = 0; i < 2 * outages; i++) {
			testbed->unplugged = !testbed->unplugged;
			testbed->canvas.cells[0] = cell_character('A' + i);
			testbed_show(testbed);
			testbed_run(testbed, 1100 * MILLISECOND);
		}
		testbed_run(testbed, 10 * SECOND);
		assert_null(strstr(captured_log(), "working again"));
		assert_contains(captured_log(), "writes succeed again, but the panel does not");
		assert_log_ends_with("set ReadBack=no\n");
		testbed_free(testbed);
	}
}

static void only_a_panel_that_reads_back_is_confirmed(void **state)
{
	struct board grounded = board_common(20, 4);
	const struct {
		const struct board *board;
		const char *keys;
		bool is_confirmed, is_warned_of;
	} cases[] = {
		{ NULL, COMMON_BACKPACK, true, false },
		{ NULL, COMMON_BACKPACK "ReadBack=no", false, false },
		{ NULL, COMMON_BACKPACK "SelfHeal=no", false, false },
		{ NULL, "ConnectionType=i2c", false, true },
		{ NULL, "Backpack=mjkdz", false, true },
		{ &grounded, COMMON_BACKPACK, false, true },
		{ &grounded, COMMON_BACKPACK "i2c_line_RW=0", false, false },
	};

	grounded.wiring.rw = SIM_UNWIRED;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed =
			testbed_new(cases[i].board ? *cases[i].board : board_common(20, 4), "%s",
				    cases[i].keys);

		testbed_run(testbed, 60 * SECOND);
		assert_int_equal(testbed_status(testbed).health, DISPLAY_UP);
		assert_int_equal(testbed_status(testbed).confirmed, cases[i].is_confirmed);
		assert_int_equal(strstr(captured_log(), "--detect") != NULL, cases[i].is_warned_of);
		assert_ptr_equal(strchr(captured_log(), '\n'), strrchr(captured_log(), '\n'));
		testbed_free(testbed);
	}
}

static void panel_that_stops_reading_back_is_still_drawn(void **state)
{
	struct testbed *testbed = testbed_new(board_common(20, 4), COMMON_BACKPACK);
	struct dice dice = { 5 };

	testbed_run(testbed, 0);
	testbed->module->wiring.rw = SIM_UNWIRED;
	testbed_run(testbed, 5 * SECOND);
	testbed_scribble(testbed, &dice, 50);
	testbed_show(testbed);
	testbed_run(testbed, 1200 * MILLISECOND);
	testbed_assert_right(testbed);
	assert_int_equal(testbed_status(testbed).health, DISPLAY_DOWN);
	assert_contains(captured_log(), "reads back wrongly");
	assert_int_equal(sim_module_counts(testbed->module).blankings, 0);
	testbed_free(testbed);
}

static void reading_that_fails_during_a_plug_in_is_tried_again(void **state)
{
	struct testbed *testbed = testbed_new(board_common(20, 4), COMMON_BACKPACK);
	const int rw = testbed->module->wiring.rw;

	testbed->unplugged = true;
	testbed_run(testbed, 500 * MILLISECOND);
	testbed->unplugged = false;
	testbed->module->wiring.rw = SIM_UNWIRED;
	testbed_run(testbed, SECOND);
	testbed->module->wiring.rw = rw;
	testbed_run(testbed, FOUND_BY_REFRESH);
	assert_log_ends_with("the panel reads back now\n");

	fault_module(testbed->module, testbed->sim.now, FAULT_POWER_DIP, 0);
	testbed_run(testbed, FOUND_BY_CHECK);
	assert_true(testbed_is_right(testbed));
	testbed_free(testbed);
}

/* Kills the driver at each byte in turn of a check and a frame, and starts a new one. */
static void assert_starts_after_any_kill(struct board board, const char *keys)
{
	struct testbed *testbed = testbed_new(board, "%s", keys);
	struct dice dice = { 6 };

	for (unsigned bytes = 0; bytes < 60; bytes++) {
		testbed_run(testbed, 0);
		testbed_scribble(testbed, &dice, 30);
		testbed_show(testbed);
		assert_true(testbed_is_right(testbed));
		assert_int_equal(sim_module_violations(testbed->module).contention, 0);

		testbed->interfere = unplug;
		testbed->countdown = bytes;
		testbed_run(testbed, 2 * SECOND);
		testbed_scribble(testbed, &dice, 200);
		testbed_show(testbed);
		assert_true(testbed->unplugged);
		testbed->unplugged = false;
		testbed_restart(testbed);
	}
	testbed_free(testbed);
}

static void starts_after_a_kill_in_mid_byte(void **state)
{
	assert_starts_after_any_kill(board_common(20, 4), COMMON_BACKPACK);
	assert_starts_after_any_kill(of_part(board_common(20, 4), SIM_WS0010),
				     COMMON_BACKPACK "Model=winstar_oled");
	assert_starts_after_any_kill(board_plate(), PI_PLATE);
	assert_starts_after_any_kill(board_pi(20, 4), PI_HEADER);
	assert_starts_after_any_kill(board_with_rw(board_pi(20, 4)), PI_HEADER READING);
}

static void starts_from_any_state(void **state)
{
	static const struct {
		enum sim_part part;
		const char *model;
	} cases[] = { { SIM_HD44780, "standard" },
		      { SIM_KS0073, "ks0073" },
		      { SIM_WS0010, "winstar_oled" },
		      { SIM_PT6314, "pt6314_vfd" } };

	for (uint32_t chance = 0; chance < 200; chance++) {
		size_t i = chance % ARRAY_SIZE(cases);
		struct testbed *testbed = testbed_new(of_part(board_common(20, 4), cases[i].part),
						      COMMON_BACKPACK "Model=%s", cases[i].model);

		fault_module(testbed->module, 0, FAULT_SCRAMBLE, chance);
		testbed_run(testbed, 0);
		assert_true(testbed_is_right(testbed));
		assert_int_equal(testbed_status(testbed).errors, 0);
		testbed_free(testbed);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(common_backpack_heals),
		cmocka_unit_test(other_controllers_heal),
		cmocka_unit_test(other_backpacks_heal),
		cmocka_unit_test(gpio_heals),
		cmocka_unit_test(healing_uses_little_of_the_bus),
		cmocka_unit_test(picture_holds_at_every_byte_of_a_refresh),
		cmocka_unit_test(with_healing_off_nothing_wakes),
		cmocka_unit_test(lcdds_refresh_keys_are_honoured),
		cmocka_unit_test(outage_is_logged_once_and_so_is_its_end),
		cmocka_unit_test(last_word_of_the_log_becomes_true),
		cmocka_unit_test(panel_with_the_wrong_wiring_is_never_said_to_work_again),
		cmocka_unit_test(only_a_panel_that_reads_back_is_confirmed),
		cmocka_unit_test(panel_that_stops_reading_back_is_still_drawn),
		cmocka_unit_test(reading_that_fails_during_a_plug_in_is_tried_again),
		cmocka_unit_test(starts_after_a_kill_in_mid_byte),
		cmocka_unit_test(starts_from_any_state),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
