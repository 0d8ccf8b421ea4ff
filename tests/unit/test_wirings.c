/* test_wirings.c - every module, size, model and wiring, on the slowest simulated controller. */
#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/unit/testbed.h"

#define FAST_HZ 400000

/* Takes a panel through frames, cursors, the backlight, checks and a refresh, and frees it. */
static void exercise(struct testbed *testbed)
{
	struct canvas *canvas = &testbed->canvas;
	struct dice dice = { 1 };
	struct sim_counts at_start;

	assert_int_equal(canvas->cols, testbed->module->geometry.cols);
	assert_int_equal(canvas->rows, testbed->module->geometry.rows);
	testbed_run(testbed, 0);
	testbed_assert_right(testbed);
	at_start = sim_module_counts(testbed->module);
	for (int frame = 0; frame < 12; frame++) {
		testbed_scribble(testbed, &dice, frame % 4 ? 1 + dice_roll(&dice, 12) : 300);
		canvas->backlight = frame % 5 != 1;
		canvas->cursor =
			(struct canvas_cursor){ dice_roll(&dice, 3), dice_roll(&dice, canvas->cols),
						dice_roll(&dice, canvas->rows) };
		testbed_show(testbed);
		testbed_assert_right(testbed);
		testbed_run(testbed, frame % 2 * 4 * SECOND);
		testbed_assert_right(testbed);
	}
	assert_int_equal(testbed_status(testbed).errors, 0);
	assert_int_equal(testbed_status(testbed).frames, 12);
	assert_int_equal(sim_module_counts(testbed->module).clears, at_start.clears);
	assert_int_equal(sim_module_counts(testbed->module).blankings, at_start.blankings);
	testbed_free(testbed);
}

static void exercise_on_every_bus(enum sim_part part, struct sim_geometry geometry,
				  const char *keys)
{
	struct board i2c = board_common(1, 1), gpio = board_pi(1, 1);
	const char *second_enable = "";

	i2c.part = gpio.part = part;
	i2c.geometry = gpio.geometry = geometry;
	if (geometry.cols * geometry.rows > 80) {
		i2c.wiring.enable[1] = i2c.wiring.rw;
		i2c.wiring.rw = SIM_UNWIRED;
		second_enable = "i2c_line_EN2=0x02\n";
	}
	exercise(testbed_new(i2c, COMMON_BACKPACK "Backlight=yes\n%s%s", second_enable, keys));
	i2c.hz = FAST_HZ;
	exercise(testbed_new(i2c, COMMON_BACKPACK "Backlight=yes\n%s%s", second_enable, keys));
	exercise(testbed_new(gpio, PI_HEADER "%s", keys));
	exercise(testbed_new(board_with_rw(gpio), PI_HEADER READING "%s", keys));
	exercise(testbed_new(board_with_eight_bits(gpio), PI_HEADER EIGHT_BITS "%s", keys));
	exercise(testbed_new(board_with_rw(board_with_eight_bits(gpio)),
			     PI_HEADER READING EIGHT_BITS "%s", keys));
}

static void each_module_works(void **state)
{
	static const struct {
		const char *keys;
		enum sim_part part;
		int cols, rows;
	} cases[] = {
		{ "Module=BC1604A", SIM_KS0066, 16, 4 },
		{ "Module=BL1602AM", SIM_PT0066, 16, 2 },
		{ "Module=SC802A", SIM_SPLC780, 8, 2 },
		{ "Module=BC2004D", SIM_ST7066, 20, 4 },
		{ "Module=generic12x2", SIM_ST7066, 12, 2 },
		{ "Model=standard", SIM_HD44780, 20, 4 },
		{ "Model=ks0073", SIM_KS0073, 20, 4 },
		{ "ExtendedMode=yes", SIM_KS0073, 20, 4 },
		{ "Model=winstar_oled", SIM_WS0010, 20, 4 },
		{ "Model=pt6314_vfd\nSize=20x2", SIM_PT6314, 20, 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		exercise_on_every_bus(cases[i].part,
				      sim_geometry(cases[i].part, cases[i].cols, cases[i].rows),
				      cases[i].keys);
}

static void each_size_works(void **state)
{
	static const struct canvas_size sizes[] = { { 8, 1 },  { 20, 1 }, { 40, 1 }, { 8, 2 },
						    { 12, 2 }, { 16, 2 }, { 20, 2 }, { 24, 2 },
						    { 40, 2 }, { 16, 4 }, { 20, 4 }, { 27, 4 },
						    { 40, 4 } };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		char keys[32];

		snprintf(keys, sizeof(keys), "Size=%dx%d", sizes[i].cols, sizes[i].rows);
		exercise_on_every_bus(SIM_KS0066,
				      sim_geometry(SIM_KS0066, sizes[i].cols, sizes[i].rows), keys);
	}
}

static void odd_layouts_work(void **state)
{
	const struct sim_geometry linear = { 16, 1 }, split = { 16, 1, .split = true };

	exercise_on_every_bus(SIM_KS0066, split, "Size=16x1");
	exercise_on_every_bus(SIM_KS0066, split, "Size=16x1\nLayout=split");
	exercise_on_every_bus(SIM_KS0066, linear, "Size=16x1\nLayout=linear");
	exercise_on_every_bus(SIM_KS0066, sim_geometry(SIM_KS0066, 40, 4), "Size=40x4\nvspan=2,2");
	exercise_on_every_bus(SIM_KS0066,
			      (struct sim_geometry){ 16, 4, { 0x00, 0x40, 0x14, 0x54 } },
			      "Size=16x4\nRowAddresses=\"0x00, 0x40, 0x14, 0x54\"");
	exercise_on_every_bus(SIM_KS0073, (struct sim_geometry){ 20, 2, { 0x00, 0x40 } },
			      "Size=20x2\nExtendedMode=yes\nLineAddress=0x40");
}

/* Only the cursor needs to be told which kind it is. */
static void linear_16x1_works_by_size_alone(void **state)
{
	struct testbed *testbed = testbed_new(board_common(16, 1), COMMON_BACKPACK "Size=16x1");
	struct dice dice = { 1 };

	testbed_run(testbed, 0);
	testbed_scribble(testbed, &dice, 100);
	testbed_show(testbed);
	testbed_assert_right(testbed);
	testbed_free(testbed);
}

static void exercise_winstar_as_standard(struct board board, const char *keys)
{
	struct testbed *testbed;

	board.part = SIM_WS0010;
	testbed = testbed_new(board, "%s", keys);
	testbed->sim.now += SECOND; /* it has been on since boot */
	exercise(testbed);
}

static void winstar_that_is_called_standard_is_recognised(void **state)
{
	exercise_winstar_as_standard(board_common(20, 4), COMMON_BACKPACK);
	assert_contains(captured_log(), "set Model=winstar_oled");
	exercise_winstar_as_standard(board_with_rw(board_pi(20, 4)), PI_HEADER READING);
	assert_contains(captured_log(), "set Model=winstar_oled");
}

static void winstar_that_is_called_standard_works_unread(void **state)
{
	exercise_winstar_as_standard(board_common(20, 4), COMMON_BACKPACK "ReadBack=no");
	exercise_winstar_as_standard(board_pi(20, 4), PI_HEADER);
	exercise_winstar_as_standard(board_pi(40, 2), PI_HEADER "Size=40x2");
	exercise_winstar_as_standard(board_with_eight_bits(board_pi(20, 4)), PI_HEADER EIGHT_BITS);
}

static struct sim_wiring lit_when_low(struct sim_wiring wiring)
{
	wiring.light_active_low = true;
	return wiring;
}

static void each_backpack_works_on_each_adapter(void **state)
{
	const struct {
		const char *keys;
		enum sim_expander_part expander;
		struct sim_wiring wiring;
	} cases[] = {
		{ "Backpack=common", SIM_PCF8574, sim_wiring(0, 1, 2, 3, 4) },
		{ "Backpack=common", SIM_PCF8574, sim_wiring(0, SIM_UNWIRED, 2, 3, 4) },
		{ "Backpack=lcm1602", SIM_PCF8574, lit_when_low(sim_wiring(0, 1, 2, 3, 4)) },
		{ "Backpack=mjkdz", SIM_PCF8574, lit_when_low(sim_wiring(6, 5, 4, 7, 0)) },
		{ "Backpack=lcdproc", SIM_PCF8574, lit_when_low(sim_wiring(4, 5, 6, 7, 0)) },
		{ "ConnectionType=i2c\nBacklight=yes", SIM_PCF8574,
		  lit_when_low(sim_wiring(4, 5, 6, 7, 0)) },
		{ "ConnectionType=i2c\nBacklight=yes\nPort=0xa0", SIM_PCA9554,
		  lit_when_low(sim_wiring(4, 5, 6, 7, 0)) },
		{ "Backpack=common\nExpander=pca9554", SIM_PCA9554, sim_wiring(0, 1, 2, 3, 4) },
		{ "Backpack=adafruit", SIM_MCP23008, sim_wiring(1, SIM_UNWIRED, 2, 7, 3) },
		{ "Backpack=widehk", SIM_MCP23008, sim_wiring(4, 5, 7, 6, 0) },
		{ "Backpack=jeelabs", SIM_MCP23008, sim_wiring(4, SIM_UNWIRED, 6, 7, 0) },
		{ "Backpack=piplate", SIM_MCP23017, board_plate().wiring },
		{ "ConnectionType=piplate\nBacklight=yes\nKeypad=yes", SIM_MCP23017,
		  board_plate().wiring },
	};
	static const struct {
		unsigned hz;
		size_t length_limit;
		const char *keys;
	} adapters[] = {
		{ I2C_STANDARD_HZ, 0, "" },
		{ FAST_HZ, 0, "" },
		{ 1000000, 0, "" },
		{ FAST_HZ, 10, "" },
		{ FAST_HZ, 0, "BytesPerWrite=1" },
		{ I2C_STANDARD_HZ, 0, "DelayMult=20" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(adapters); j++) {
			struct board board = board_common(16, 2);
			struct testbed *testbed;

			board.expander = (int)cases[i].expander;
			board.wiring = cases[i].wiring;
			board.hz = adapters[j].hz;
			testbed = testbed_new(board, "Size=16x2\n%s\n%s", cases[i].keys,
					      adapters[j].keys);
			testbed->length_limit = adapters[j].length_limit;
			exercise(testbed);
		}
	}
}

static void gpio_backlight_may_be_active_low(void **state)
{
	struct board board = board_pi(20, 4);

	board.wiring.light_active_low = true;
	exercise(testbed_new(board, PI_HEADER "BacklightActiveLow=yes"));
}

static void chip_that_is_a_bare_number_does_not_begin_the_messages(void **state)
{
	struct testbed *testbed = testbed_new(board_pi(20, 4), PI_HEADER "gpiochip=0");

	testbed_run(testbed, 0);
	testbed->unplugged = true;
	testbed->canvas.cells[0] = cell_character('x');
	testbed_show(testbed);
	assert_contains(testbed_status(testbed).fault, "GPIO: the lines have stopped");
	testbed_free(testbed);
}

static void put_file(const char *folder, const char *name, const char *text)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	file = fopen(path, "we");
	assert_non_null(file);
	fputs(text, file);
	fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
	return remove(path);
}

static void old_gpio_numbers_may_span_two_chips(void **state)
{
	char sysfs[] = "/tmp/glyphd-sysfs-XXXXXX";
	struct testbed *testbed = testbed_new(
		board_pi(20, 4),
		"ConnectionType=gpio\nBacklight=yes\npin_RS=107\npin_EN=108\npin_BL=201\n"
		"pin_D4=209\npin_D5=208\npin_D6=207\npin_D7=202");

	assert_non_null(mkdtemp(sysfs));
	put_file(sysfs, "class/gpio/export", "");
	put_file(sysfs, "class/gpio/gpiochip100/base", "100\n");
	put_file(sysfs, "class/gpio/gpiochip100/ngpio", "16\n");
	put_file(sysfs, "class/gpio/gpiochip100/label", "lower\n");
	put_file(sysfs, "class/gpio/gpiochip200/base", "200\n");
	put_file(sysfs, "class/gpio/gpiochip200/ngpio", "16\n");
	put_file(sysfs, "class/gpio/gpiochip200/label", UPPER_CHIP "\n");
	testbed->sysfs = sysfs;
	testbed_restart(testbed);
	exercise(testbed);
	assert_int_equal(nftw(sysfs, remove_entry, 4, FTW_DEPTH), 0);
}

static unsigned busy_violations_of_slow_clone(struct board board, const char *keys)
{
	struct testbed *testbed = testbed_new(board, "%s", keys);
	struct dice dice = { 2 };
	unsigned violations;

	testbed_run(testbed, 0);
	testbed->module->controllers[0].oscillator_khz = 70;
	testbed_scribble(testbed, &dice, 100);
	testbed_show(testbed);
	violations = sim_module_violations(testbed->module).busy;
	testbed_free(testbed);
	return violations;
}

static void slow_clone_is_met_by_delay_mult_or_busy_flag(void **state)
{
	assert_true(busy_violations_of_slow_clone(board_common(20, 4), COMMON_BACKPACK) > 0);
	assert_int_equal(
		busy_violations_of_slow_clone(board_common(20, 4), COMMON_BACKPACK "DelayMult=3"),
		0);
	assert_true(busy_violations_of_slow_clone(board_pi(20, 4), PI_HEADER) > 0);
	assert_int_equal(busy_violations_of_slow_clone(board_pi(20, 4), PI_HEADER "DelayMult=3"),
			 0);
	assert_int_equal(
		busy_violations_of_slow_clone(board_with_rw(board_pi(20, 4)), PI_HEADER READING),
		0);
}

static void wait_for_busy_flag_is_bounded(void **state)
{
	struct testbed *testbed = testbed_new(board_with_rw(board_pi(20, 4)), PI_HEADER READING);
	struct dice dice = { 3 };
	nsec_t began;

	testbed_run(testbed, SECOND);
	began = testbed->sim.now;
	testbed->module->controllers[0].busy_until = began + 60 * SECOND;
	testbed_scribble(testbed, &dice, 100);
	testbed_show(testbed);
	assert_in_range(testbed->sim.now - began, 0, 11 * MILLISECOND);
	assert_contains(captured_log(), "the panel stays busy");
	testbed_free(testbed);
}

static void gpio_is_never_read_unasked(void **state)
{
	struct testbed *testbed =
		testbed_new(board_with_rw(board_pi(20, 4)), PI_HEADER "pin_RW=11");

	testbed_run(testbed, 60 * SECOND);
	testbed_assert_right(testbed);
	assert_int_equal(sim_module_counts(testbed->module).reads, 0);
	testbed_free(testbed);
}

static void plate_keys_press_and_repeat(void **state)
{
	static const uint16_t select_up_down_left_right[] = { 0x01, 0x08, 0x04, 0x10, 0x02 };
	struct testbed *testbed = testbed_new(board_plate(), PI_PLATE "Keypad=yes\nKeyDirect_2=^");

	testbed_run(testbed, SECOND);
	for (size_t i = 0; i < ARRAY_SIZE(select_up_down_left_right); i++) {
		testbed->sim.expander.grounded = select_up_down_left_right[i];
		testbed_run(testbed, 400 * MILLISECOND);
	}
	assert_string_equal(testbed->keys, "A^CDE");

	testbed->keys[0] = '\0';
	testbed->sim.expander.grounded = 0x01;
	testbed_run(testbed, 2500 * MILLISECOND);
	assert_in_range(strlen(testbed->keys), 1 + 29, 1 + 31);

	testbed->keys[0] = '\0';
	testbed->sim.expander.grounded = 0x1f;
	testbed_run(testbed, SECOND);
	assert_string_equal(testbed->keys, "");
	testbed_assert_right(testbed);
	testbed_free(testbed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_module_works),
		cmocka_unit_test(each_size_works),
		cmocka_unit_test(odd_layouts_work),
		cmocka_unit_test(linear_16x1_works_by_size_alone),
		cmocka_unit_test(winstar_that_is_called_standard_is_recognised),
		cmocka_unit_test(winstar_that_is_called_standard_works_unread),
		cmocka_unit_test(each_backpack_works_on_each_adapter),
		cmocka_unit_test(gpio_backlight_may_be_active_low),
		cmocka_unit_test(chip_that_is_a_bare_number_does_not_begin_the_messages),
		cmocka_unit_test(old_gpio_numbers_may_span_two_chips),
		cmocka_unit_test(slow_clone_is_met_by_delay_mult_or_busy_flag),
		cmocka_unit_test(wait_for_busy_flag_is_bounded),
		cmocka_unit_test(gpio_is_never_read_unasked),
		cmocka_unit_test(plate_keys_press_and_repeat),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
