/* test_native_i2c.c - modules that speak I2C, and their light chips, against the models. */
#include <string.h>

#include "tests/unit/native_board.h"

#define HEALING (20 * SECOND)

#define SEND(board, ...)                                                                           \
	native_board_send(board, (const uint8_t[]){ __VA_ARGS__ },                                 \
			  sizeof((const uint8_t[]){ __VA_ARGS__ }))

#define AIP31068_1602 SIM_AIP31068, 16, 2, 0x3e

static const struct native_product products[] = {
	{ "Module=grove_16x2", AIP31068_1602 },
	{ "Module=AQM1602", SIM_ST7032, 16, 2, 0x3e },
	{ "Module=grove_rgb_v4", AIP31068_1602, 0x62, SIM_PCA9633, { 2, 1, 0 } },
	{ "Module=grove_rgb_v5", AIP31068_1602, 0x30, SIM_SGM31323, { 0, 1, 2 } },
	{ "Module=waveshare_rgb", AIP31068_1602, 0x60, SIM_PCA9633, { 2, 1, 0 } },
	{ "Module=waveshare_1602", AIP31068_1602, 0x6b, SIM_SN3193, { 0, 0, 0 } },
	{ "Module=dfrobot_rgb_v1", AIP31068_1602, 0x60, SIM_PCA9633, { 2, 1, 0 } },
	{ "Module=dfrobot_rgb_v2", AIP31068_1602, 0x2d, SIM_DFROBOT_RGB, { 0, 1, 2 } },
	{ "Module=dfrobot_1602_v1", AIP31068_1602, 0x60, SIM_PCA9633, { 0, 0, 0 } },
	{ "Module=dfrobot_1602_v1.1", AIP31068_1602, 0x6b, SIM_SN3193, { 0, 0, 0 } },
	{ "Model=aip31068\nLight=sn3193", AIP31068_1602, 0x6b, SIM_SN3193, { 2, 1, 0 } },
	{ "Model=aip31068\nSize=20x4", SIM_AIP31068, 20, 4, 0x3e },
	{ "Module=AQM0802", SIM_ST7032, 8, 2, 0x3e },
	{ "Module=NHD-C0220BiZ", SIM_ST7036, 20, 2, 0x3c },
	{ "Model=st7032\nSupply=5\nFontBank=3", SIM_ST7032, 16, 2, 0x3e, .supply_mv = 5000 },
	{ "Model=st7036\nSize=8x1", SIM_ST7036, 8, 1, 0x3e },
	{ "Model=st7036\nSize=8x1\nSupply=5", SIM_ST7036, 8, 1, 0x3e, .supply_mv = 5000 },
	{ "Model=st7036\nPort=0x3f", SIM_ST7036, 16, 2, 0x3f },
	{ "Model=st7036\nSupply=5V", SIM_ST7036, 16, 2, 0x3e, .supply_mv = 5000 },
	{ "Model=st7036\nSize=16x3", SIM_ST7036, 16, 3, 0x3e },
	{ "Model=st7036\nSize=16x3\nSupply=5", SIM_ST7036, 16, 3, 0x3e, .supply_mv = 5000 },
};

static const struct native_product *const grove = &products[0], *const aqm1602 = &products[1],
					  *const grove_rgb = &products[2];

static const struct native_product *const end = products + ARRAY_SIZE(products);

static bool has_colors(const struct native_product *product)
{
	return product->outputs[CHANNEL_RED] != product->outputs[CHANNEL_BLUE];
}

/* Recipes that makers publish span 4.2 to 5.3 V, but for Newhaven's, which is 6.3 V. */
static void assert_right(const struct native_board *board)
{
	const struct native_product *product = board->product;
	bool is_newhaven = strstr(product->config, "NHD");

	testbed_assert_right(board->testbed);
	assert_int_equal(board->light.violations, 0);
	if (product->part != SIM_AIP31068)
		assert_in_range(sim_native_drive_mv(&board->controller), is_newhaven ? 5800 : 4200,
				is_newhaven ? 6100 : 5400);
	/* The default Brightness of 800 is 57% of full. */
	for (enum color_channel channel = 0; channel < COLOR_CHANNELS; channel++)
		if (product->light_address)
			assert_in_range(native_board_light(board, channel), 560, 575);
}

static void show_frames(struct native_board *board, int count)
{
	struct dice dice = { board->hz };

	while (count--) {
		testbed_scribble(board->testbed, &dice, 1 + dice_roll(&dice, 60));
		testbed_show(board->testbed);
		assert_right(board);
	}
}

static struct native_board *showing(const struct native_product *product, unsigned hz,
				    const char *keys)
{
	struct native_board *board = native_board_new(product, hz, keys);
	struct dice dice = { 7 };

	testbed_run(board->testbed, 0);
	testbed_scribble(board->testbed, &dice, 100);
	testbed_show(board->testbed);
	return board;
}

/* The model */

static void model_loses_a_stream_that_is_too_fast(void **state)
{
	struct native_board *board = showing(grove, 400000, "");
	const struct sim_controller *controller = &board->testbed->module->controllers[0];

	SEND(board, 0x00, 0x80);
	SEND(board, 0x40, 'a', 'b', 'c', 'd');
	assert_int_equal(controller->violations.busy, 2);
	assert_memory_equal(controller->ddram, "ad", 2);
	board->hz = 100000;
	SEND(board, 0x80, 0xc5, 0x40, 'H', 'i', 0x80);
	assert_int_equal(controller->violations.busy, 2);
	assert_memory_equal(controller->ddram + 0x45, "Hi\x80", 3);
	testbed_free(board->testbed);
}

static void model_is_blank_after_a_plain_start_and_takes_a_glyph_load_as_contrast(void **state)
{
	struct native_board *board = native_board_new(aqm1602, 100000, "");

	board->testbed->sim.now = SECOND;
	SEND(board, 0x00, 0x38, 0x0c, 0x06);
	assert_int_equal(sim_native_drive_mv(&board->controller), 0);
	SEND(board, 0x00, 0x39, 0x14, 0x70, 0x56, 0x6c);
	assert_int_equal(sim_native_drive_mv(&board->controller), 4488);
	SEND(board, 0x00, 0x78);
	assert_int_equal(board->controller.drive.contrast, 40);
	testbed_free(board->testbed);
}

/* The link */

static void every_module_is_right_at_every_clock(void **state)
{
	static const unsigned clocks[] = { 10000,  100000, 145000, 150000,
					   290000, 310000, 400000, 1000000 };

	for (const struct native_product *product = products; product < end; product++) {
		for (size_t i = 0; i < ARRAY_SIZE(clocks); i++) {
			struct native_board *board = showing(product, clocks[i], "");

			show_frames(board, 10);
			testbed_run(board->testbed, HEALING);
			assert_right(board);
			assert_string_equal(captured_log(), "");
			testbed_free(board->testbed);
		}
	}
}

static void adapters_with_short_writes_or_a_slower_clock_do_as_well(void **state)
{
	static const struct {
		size_t announced, hidden;
		const char *keys;
		unsigned believed_hz;
	} adapters[] = {
		{ 2, 0, "", 100000 },
		{ 33, 0, "", 100000 },
		{ I2C_MAX_WRITE, 5, "", 100000 },
		{ I2C_MAX_WRITE, 0, "BytesPerWrite=1\n", 100000 },
		{ I2C_MAX_WRITE, 0, "", 400000 },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(adapters); i++) {
		struct native_board *board =
			native_board_new(i % 2 ? grove_rgb : aqm1602, 100000, adapters[i / 2].keys);

		board->max_write = adapters[i / 2].announced;
		board->testbed->length_limit = adapters[i / 2].hidden;
		board->believed_hz = adapters[i / 2].believed_hz;
		testbed_run(board->testbed, 0);
		show_frames(board, 20);
		testbed_free(board->testbed);
	}
}

static struct traffic repaint(struct native_board *board, char letter)
{
	struct canvas *canvas = &board->testbed->canvas;

	for (int i = 0; i < canvas->cols * canvas->rows; i++)
		canvas->cells[i] = cell_character((uint32_t)letter);
	return testbed_show(board->testbed);
}

/* The floor of a row is one write: 80, the address, 40, and 16 characters. */
static void repaint_is_at_the_floor(void **state)
{
	static const struct {
		const struct native_product *product;
		unsigned hz, writes, bytes;
	} cases[] = {
		{ &products[0], 100000, 2, 2 * 19 },  { &products[1], 100000, 2, 2 * 19 },
		{ &products[0], 250000, 1, 2 * 34 },  { &products[1], 400000, 1, 2 * 34 },
		{ &products[0], 400000, 34, 2 * 34 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct native_board *board = showing(cases[i].product, cases[i].hz, "");
		struct traffic traffic;

		repaint(board, 'a');
		traffic = repaint(board, 'b');
		assert_right(board);
		assert_int_equal(traffic.writes, cases[i].writes);
		assert_int_equal(traffic.bytes, cases[i].bytes);
		assert_int_equal(repaint(board, 'b').writes, 0);
		testbed_free(board->testbed);
	}
}

/* The ST703x */

static void text_waits_until_the_drive_voltage_is_stable(void **state)
{
	struct native_board *board = showing(aqm1602, 100000, "");

	assert_true(board->controller.drive_stable_at > 0);
	assert_true(board->testbed->sim.now >= board->controller.drive_stable_at);
	testbed_free(board->testbed);
}

static void contrast_runs_through_every_step_and_leaves_glyphs_working(void **state)
{
	struct native_board *board = showing(aqm1602, 100000, "Contrast=0\n");
	struct dice dice = { 3 };
	int last = 0;

	assert_true(panel_has_level(&board->testbed->config.panel.base, DISPLAY_CONTRAST));
	for (int contrast = 0; contrast <= 1000; contrast += 10) {
		panel_set_levels(board->testbed->panel,
				 (const int[DISPLAY_LEVELS]){ [DISPLAY_CONTRAST] = contrast });
		assert_in_range(board->controller.drive.contrast, last, contrast ? last + 1 : 0);
		last = board->controller.drive.contrast;
		testbed_scribble(board->testbed, &dice, 8);
		testbed_show(board->testbed);
		testbed_assert_right(board->testbed);
	}
	assert_int_equal(last, 63);
	testbed_free(board->testbed);
}

/* Returns a mask of the codes below 0x10 that show, when sixteen different glyphs are wanted. */
static unsigned slots_used(const struct native_product *product, const char *keys)
{
	struct testbed *testbed = showing(product, 100000, keys)->testbed;
	unsigned used = 0;

	canvas_init(&testbed->canvas, 16, 2);
	for (int col = 0; col < 16; col++)
		testbed->canvas.cells[col] =
			(struct canvas_cell){ .kind = CELL_ICON,
					      .stand_in = '*',
					      .bitmap = { { 0x15, (uint8_t)col, 0x0a } } };
	testbed_show(testbed);
	for (int col = 0; col < 16; col++)
		if (sim_module_code(testbed->module, col, 0) < 0x10)
			used |= 1U << sim_module_code(testbed->module, col, 0);
	testbed_free(testbed);
	return used;
}

static void only_the_slots_that_it_has_are_used(void **state)
{
	assert_int_equal(slots_used(grove, ""), 0xff);
	assert_int_equal(slots_used(aqm1602, ""), 0x3f);
	assert_int_equal(slots_used(aqm1602, "GlyphSlots=8\n"), 0xff);
	assert_int_equal(slots_used(aqm1602, "GlyphSlots=0\n"), 0);
}

static void rom_is_the_models_own(void **state)
{
	struct testbed *testbed = showing(aqm1602, 100000, "")->testbed;

	testbed->canvas.cells[0] = cell_character(L'é');
	testbed_show(testbed);
	assert_int_equal(sim_module_code(testbed->module, 0, 0), 0x82);
	testbed_free(testbed);
}

/* Healing */

static void every_module_and_its_light_recover_from_a_power_dip(void **state)
{
	for (const struct native_product *product = products; product < end; product++) {
		struct native_board *board = showing(product, 400000, "");

		native_board_power_on(board);
		assert_false(testbed_is_right(board->testbed));
		testbed_run(board->testbed, HEALING);
		assert_right(board);
		testbed_free(board->testbed);
	}
}

/* Whichever table it was left in, and whatever a stray glyph load then did there. */
static void stop_in_another_table_is_mended_by_a_refresh_or_a_restart(void **state)
{
	for (const struct native_product *product = products; product < end; product++) {
		for (int way = 0; way < 4 && product->part != SIM_AIP31068; way++) {
			struct native_board *board = showing(product, 100000, "");
			uint8_t table = way / 2 && product->part == SIM_ST7036 ? 2 : 1;

			SEND(board, 0x00, (product->rows > 1 ? 0x3c : 0x34) | table, 0x60, 0x50,
			     0x7f, 0x48);
			assert_int_equal(board->controller.table, table);
			if (way % 2)
				testbed_restart(board->testbed);
			testbed_run(board->testbed, way % 2 ? 0 : HEALING);
			assert_right(board);
			assert_false(board->testbed->module->controllers[0].modes.tall_font);
			show_frames(board, 3);
			testbed_free(board->testbed);
		}
	}
}

static void module_that_is_plugged_in_again_is_back_in_two_seconds(void **state)
{
	for (const struct native_product *product = products; product < end; product++) {
		struct native_board *board = showing(product, 100000, "");

		board->testbed->unplugged = board->light_unplugged = true;
		repaint(board, 'A');
		testbed_run(board->testbed, 5500 * MILLISECOND);
		assert_int_equal(testbed_status(board->testbed).health, DISPLAY_DOWN);
		board->testbed->unplugged = board->light_unplugged = false;
		native_board_power_on(board);
		testbed_run(board->testbed, 2 * SECOND);
		assert_int_equal(testbed_status(board->testbed).health, DISPLAY_UP);
		assert_right(board);
		testbed_free(board->testbed);
	}
}

static void healthy_module_shows_nothing_of_an_hours_healing(void **state)
{
	for (const struct native_product *product = products; product < end; product++) {
		struct native_board *board = showing(product, 100000, "");
		struct sim_visible *seen = &board->testbed->module->visible;
		unsigned light_changes = board->light.changes;

		board->testbed->canvas.cursor = (struct canvas_cursor){ CURSOR_UNDERLINE, 2, 0 };
		testbed_show(board->testbed);
		*seen = (struct sim_visible){ 0 };
		testbed_run(board->testbed, 3600 * SECOND);
		assert_int_equal(seen->line_mode + seen->cursor + seen->brightness + seen->display,
				 0);
		assert_int_equal(board->light.changes, light_changes);
		assert_right(board);
		testbed_free(board->testbed);
	}
}

/* The light chips */

static void assert_light(struct native_board *board, int red, int green, int blue)
{
	const int wanted[] = { red, green, blue };

	testbed_show(board->testbed);
	for (enum color_channel channel = 0; channel < COLOR_CHANNELS; channel++)
		assert_in_range(native_board_light(board, channel),
				wanted[channel] ? wanted[channel] - 6 : 0,
				wanted[channel] ? wanted[channel] + 6 : 0);
}

static void every_chip_takes_levels_and_colours(void **state)
{
	for (const struct native_product *product = products; product < end; product++) {
		int other = has_colors(product) ? 0 : 1000;
		struct native_board *board;
		struct canvas *canvas;

		if (!product->light_address)
			continue;
		board = showing(product, 100000,
				"Brightness=1000\nOffBrightness=250\nColor=blue\n");
		canvas = &board->testbed->canvas;
		assert_light(board, other, other, 1000);
		canvas->color = COLOR_RGB(0xff8000);
		assert_light(board, 1000, MAX(other, 186), other);
		canvas->color = COLOR_WHITE_LIGHT;
		canvas->backlight = false;
		assert_light(board, 44, 44, 44);
		canvas->asleep = true;
		assert_light(board, 0, 0, 0);
		canvas->asleep = false;
		canvas->backlight = true;
		canvas->brightness = 500;
		assert_light(board, 184, 184, 184);
		canvas->brightness = 0;
		assert_light(board, 0, 0, 0);
		assert_int_equal(testbed_show(board->testbed).writes, 0);
		assert_int_equal(board->light.violations, 0);
		testbed_free(board->testbed);
	}
}

static void sn3193_gets_its_modules_current(void **state)
{
	for (const struct native_product *product = products; product < end; product++) {
		struct native_board *board;

		if (product->light_part != SIM_SN3193)
			continue;
		board = showing(product, 100000, "");
		assert_int_equal(board->light.registers[0x03],
				 strstr(product->config, "waveshare") ? 0x00 : 0x04);
		testbed_free(board->testbed);
	}
}

static void light_that_fails_is_logged_once_and_leaves_the_text_working(void **state)
{
	struct native_board *board = native_board_new(grove_rgb, 100000, "");
	struct testbed *testbed = board->testbed;

	board->light_unplugged = true;
	testbed_run(testbed, 60 * SECOND);
	repaint(board, 'A');
	testbed_assert_right(testbed);
	assert_string_equal(testbed_status(testbed).fault, "no answer at 0x62");
	assert_null(strstr(strstr(captured_log(), "0x62") + 1, "0x62"));

	board->light_unplugged = false;
	testbed_run(testbed, SECOND);
	assert_right(board);
	assert_int_equal(testbed_status(testbed).health, DISPLAY_UP);
	assert_contains(captured_log(), "the light is working again");
	testbed_free(testbed);
}

static void last_word_on_a_light_is_true_after_many_short_failures(void **state)
{
	struct native_board *board = showing(grove_rgb, 100000, "");
	const char *last;

	for (int i = 0; i < 21; i++) {
		board->light_unplugged = i % 2 == 0;
		board->testbed->canvas.brightness = 500 + i;
		testbed_show(board->testbed);
		testbed_run(board->testbed, SECOND);
	}
	testbed_run(board->testbed, 120 * SECOND);
	last = captured_log();
	while (strchr(last, '\n')[1])
		last = strchr(last, '\n') + 1;
	assert_contains(last, "no answer");
	testbed_free(board->testbed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(model_loses_a_stream_that_is_too_fast),
		cmocka_unit_test(
			model_is_blank_after_a_plain_start_and_takes_a_glyph_load_as_contrast),
		cmocka_unit_test(every_module_is_right_at_every_clock),
		cmocka_unit_test(adapters_with_short_writes_or_a_slower_clock_do_as_well),
		cmocka_unit_test(repaint_is_at_the_floor),
		cmocka_unit_test(text_waits_until_the_drive_voltage_is_stable),
		cmocka_unit_test(contrast_runs_through_every_step_and_leaves_glyphs_working),
		cmocka_unit_test(only_the_slots_that_it_has_are_used),
		cmocka_unit_test(rom_is_the_models_own),
		cmocka_unit_test(every_module_and_its_light_recover_from_a_power_dip),
		cmocka_unit_test(stop_in_another_table_is_mended_by_a_refresh_or_a_restart),
		cmocka_unit_test(module_that_is_plugged_in_again_is_back_in_two_seconds),
		cmocka_unit_test(healthy_module_shows_nothing_of_an_hours_healing),
		cmocka_unit_test(every_chip_takes_levels_and_colours),
		cmocka_unit_test(sn3193_gets_its_modules_current),
		cmocka_unit_test(light_that_fails_is_logged_once_and_leaves_the_text_working),
		cmocka_unit_test(last_word_on_a_light_is_true_after_many_short_failures),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
