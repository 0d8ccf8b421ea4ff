/* test_adapters.c - the serial, USB and parallel-port links, on their models and a simulated clock.
 */
#include <string.h>

#include "tests/rigs/faults.h"
#include "tests/unit/adapter_testbed.h"

#define LIGHT "Backlight=yes\nOffBrightness=0\n"
#define KEYS                                                                                       \
	"Keypad=yes\nKeyMatrix_4_1=e\nKeyMatrix_4_2=u\nKeyMatrix_4_3=d\nKeyMatrix_4_4=x\n"         \
	"KeyMatrix_5_1=z\n"

#define MINUTE (60 * SECOND)
#define HOUR   (60 * MINUTE)

static const struct set_up {
	const char *type;
	int cols, rows;
	const char *keys;
} set_ups[] = {
	{ "ezio", 16, 2, "" },
	{ "ezio", 20, 2, KEYS },
	{ "ezio", 16, 2, KEYS "DelayMult=2\nBytesPerWrite=1\n" },
	{ "los-panel", 20, 4, LIGHT },
	{ "los-panel", 16, 2, "Speed=230400\n" },
	{ "lcdserializer", 40, 2, "" },
	{ "pertelian", 20, 4, LIGHT },
	{ "vdr-lcd", 16, 4, "Speed=57600\n" },
	{ "picanlcd", 20, 4, "" },
#ifdef HAVE_LIBUSB
	{ "lcd2usb", 20, 4, LIGHT },
	{ "lcd2usb", 40, 4, "" },
#endif
	{ "4bit", 20, 4, LIGHT },
	{ "4bit", 40, 4, LIGHT },
	{ "winamp", 20, 4, LIGHT },
	{ "winamp", 40, 4, "" },
	{ "8bit", 16, 2, LIGHT },
	{ "lcm162", 16, 2, "" },
};

#define SET_UPS_END (set_ups + ARRAY_SIZE(set_ups))

static bool is_type(const struct set_up *set_up, const char *type)
{
	return strcmp(set_up->type, type) == 0;
}

static bool is_parport(const struct set_up *set_up)
{
	return strstr("4bit winamp 8bit lcm162", set_up->type);
}

static bool is_serial(const struct set_up *set_up)
{
	return !is_parport(set_up) && !is_type(set_up, "lcd2usb");
}

/* As the manual states it. */
static nsec_t healing_time(const struct set_up *set_up)
{
	return is_type(set_up, "ezio") ? 65 * SECOND : 20 * SECOND;
}

/* In thousandths. */
static int healing_share(const struct set_up *set_up)
{
	if (is_type(set_up, "ezio"))
		return 30;
	return is_serial(set_up) ? 20 : 10;
}

static struct testbed *started(const char *type, int cols, int rows, const char *keys)
{
	struct testbed *testbed = adapter_testbed_new(type, cols, rows, keys);

	testbed_run(testbed, 0);
	testbed_show(testbed);
	return testbed;
}

/* With every cell and six glyphs in use. */
static struct testbed *showing_much(const struct set_up *set_up, struct dice *dice)
{
	struct testbed *testbed = started(set_up->type, set_up->cols, set_up->rows, set_up->keys);

	testbed_scribble(testbed, dice, 400);
	testbed_show(testbed);
	return testbed;
}

static void assert_right_and_free(struct testbed *testbed)
{
	testbed_assert_right(testbed);
	assert_int_equal(adapter.serial.early_bytes, 0);
	assert_int_equal(adapter.serial.unknown_instructions, 0);
	testbed_free(testbed);
}

/* Puts text at the start of a row, and returns the transfers that showing it took. */
static unsigned show_row(struct testbed *testbed, int row, const char *text)
{
	unsigned before = adapter.transfers;

	for (int col = 0; text[col]; col++)
		testbed->canvas.cells[row * testbed->canvas.cols + col] = cell_character(text[col]);
	testbed_show(testbed);
	testbed_assert_right(testbed);
	return adapter.transfers - before;
}

static void set_light(struct testbed *testbed, bool lit, nsec_t span)
{
	testbed->canvas.backlight = lit;
	testbed_show(testbed);
	testbed_run(testbed, span);
}

/* Every link */

static void test_any_picture_arrives_within_the_timings(void **state)
{
	struct dice dice = { 1 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &dice);

		for (int frame = 0; frame < 60; frame++) {
			testbed_scribble(testbed, &dice, dice_roll(&dice, 20));
			testbed->canvas.cursor =
				(struct canvas_cursor){ dice_roll(&dice, 3),
							dice_roll(&dice, set_up->cols),
							dice_roll(&dice, set_up->rows) };
			if (strstr(set_up->keys, LIGHT) && frame < 16)
				testbed->canvas.backlight = frame % 2;
			testbed_show(testbed);
			testbed_assert_right(testbed);
			testbed_run(testbed, dice_roll(&dice, 3) * SECOND);
		}
		assert_string_equal(captured_log(), "");
		assert_right_and_free(testbed);
	}
}

static unsigned words_taken(const struct testbed *testbed)
{
	struct sim_counts counts = sim_module_counts(testbed->module);

	return counts.instructions + counts.ddram_writes + counts.cgram_writes;
}

static void test_healing_is_not_seen_and_takes_little_of_the_link(void **state)
{
	struct dice dice = { 2 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed;
		struct sim_visible *seen;
		unsigned words;

		if (strstr(set_up->keys, "Keypad"))
			continue;
		testbed = showing_much(set_up, &dice);
		testbed->canvas.cursor = (struct canvas_cursor){ CURSOR_UNDERLINE, 3, 1 };
		testbed_show(testbed);
		seen = &testbed->module->visible;
		*seen = (struct sim_visible){ 0 };
		words = words_taken(testbed);
		adapter.busy_time = 0;

		testbed_run(testbed, HOUR);
		assert_int_equal(seen->line_mode + seen->cursor + seen->display + seen->light, 0);
		if (is_parport(set_up))
			adapter.busy_time = (words_taken(testbed) - words) * 100 * MICROSECOND;
		assert_in_range(adapter.busy_time, 1, HOUR / 1000 * healing_share(set_up));
		assert_right_and_free(testbed);
	}
}

/* An adapter keeps the nibbles and the bus width to itself, so only the port can mend those. */
static bool can_heal(const struct set_up *set_up, enum fault_kind fault)
{
	if (fault == FAULT_SHIFTED_DISPLAY)
		return !is_type(set_up, "pertelian");
	return is_parport(set_up) || fault == FAULT_FLIPPED_CELL || fault == FAULT_CORRUPT_GLYPH ||
	       fault == FAULT_REPLUG;
}

static void test_damage_heals_in_the_stated_time(void **state)
{
	struct dice dice = { 3 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &dice);

		if (strstr(set_up->keys, LIGHT))
			set_light(testbed, false, 0);
		for (unsigned round = 0; round < 3 * FAULTS; round++) {
			enum fault_kind fault = round % FAULTS;

			if (!can_heal(set_up, fault))
				continue;
			testbed_run(testbed, dice_roll(&dice, 1000) * healing_time(set_up) / 1000);
			if (fault == FAULT_REPLUG)
				adapter_power_on();
			else
				fault_module(testbed->module, testbed->sim.now, fault,
					     dice_roll(&dice, 100000));
			testbed_run(testbed, healing_time(set_up));
			if (!testbed_is_right(testbed))
				fail_msg("%s has not healed a %s", set_up->type,
					 fault_names[fault]);
		}
		testbed_free(testbed);
	}
}

static void test_a_device_that_goes_away_is_logged_once_and_gets_its_picture_back(void **state)
{
	struct dice dice = { 4 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed = showing_much(set_up, &dice);

		testbed->unplugged = true;
		testbed_run(testbed, healing_time(set_up));
		assert_int_equal(testbed_status(testbed).health, DISPLAY_DOWN);
		captured_log_reset();
		testbed_scribble(testbed, &dice, 10);
		if (strstr(set_up->keys, LIGHT))
			testbed->canvas.backlight = false;
		testbed_show(testbed);
		testbed_run(testbed, MINUTE);
		assert_string_equal(captured_log(), "");

		adapter_power_on();
		testbed->unplugged = false;
		testbed_run(testbed, SECOND);
		assert_true(testbed_is_right(testbed));
		assert_contains(captured_log(), "working again");
		testbed_free(testbed);
	}
}

static void test_a_frame_costs_only_what_changed(void **state)
{
	static const struct {
		const char *type, *second_text;
		unsigned transfers;
	} cases[] = {
		{ "vdr-lcd", "aXcdefghijklmnop", 2 + 1 },
		{ "vdr-lcd", "aXcXefghijklmnop", 2 + 3 },
		{ "vdr-lcd", "aXcdefXhijklmnop", 2 + 1 + 2 + 1 },
		/* An address takes it as long as 19 characters do. */
		{ "ezio", "aXcdefghijklmnoX", 2 + 15 },
#ifdef HAVE_LIBUSB
		{ "lcd2usb", "aXcdXfghijklmnop", 1 + 1 },
		{ "lcd2usb", "aXcdefghXjklmnop", 1 + 2 },
		{ "lcd2usb", "aXcdefghijklmXXX", 1 + 1 + 1 + 1 },
		{ "lcd2usb", "XXXXXXXXXXXXXXXX", 1 + 4 },
#endif
		/* Two writes a pulse, or three with new data on other pins; and one as RS changes.
		 */
		{ "4bit", "aXcdefghijklmnop", 2 * (4 + 1) },
		{ "winamp", "aXcdefghijklmnop", 2 * (3 + 1) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed = started(cases[i].type, 16, 2, "");

		show_row(testbed, 1, "abcdefghijklmnop");
		assert_int_equal(show_row(testbed, 1, cases[i].second_text), cases[i].transfers);
		assert_right_and_free(testbed);
	}
}

static void test_a_failure_does_not_close_a_device_that_is_still_there(void **state)
{
	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed;

		if (is_parport(set_up))
			continue;
		testbed = showing_much(set_up, &(struct dice){ 8 });
		adapter.is_stalled = true;
		testbed_run(testbed, healing_time(set_up));
		assert_int_equal(testbed_status(testbed).health, DISPLAY_DOWN);
		adapter.is_stalled = false;
		testbed_run(testbed, 2 * SECOND);
		assert_true(testbed_is_right(testbed));
		assert_int_equal(adapter.opens, 1);
		testbed_free(testbed);
	}
}

/* Serial */

/* An EZIO and a Pertelian are each one product, with one wiring. */
static void test_every_firmware_shows_any_picture_on_four_data_lines_or_eight(void **state)
{
	static const struct text_choice firmwares[] = {
		{ "los-panel", SIM_LOS_PANEL },		{ "los-panel", SIM_ARDULCDPP },
		{ "lcdserializer", SIM_LCDSERIALIZER }, { "vdr-lcd", SIM_VDR_LCD },
		{ "picanlcd", SIM_PICANLCD },
	};
	static const struct canvas_size sizes[] = { { 16, 2 }, { 20, 4 }, { 16, 4 }, { 20, 1 } };
	struct dice dice = { 9 };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(firmwares) * ARRAY_SIZE(sizes); i++) {
		const struct text_choice *firmware = &firmwares[i / 2 % ARRAY_SIZE(firmwares)];
		struct canvas_size size = sizes[i / 2 / ARRAY_SIZE(firmwares)];
		struct testbed *testbed =
			adapter_testbed_new(firmware->name, size.cols, size.rows, "");

		adapter.serial.type = firmware->value;
		adapter.serial.eight_bit = i % 2;
		adapter_power_on();
		for (int frame = 0; frame < 30; frame++) {
			testbed_run(testbed, dice_roll(&dice, 5) * SECOND);
			testbed_scribble(testbed, &dice, dice_roll(&dice, 100));
			testbed->canvas.cursor =
				(struct canvas_cursor){ dice_roll(&dice, 3), 0,
							dice_roll(&dice, size.rows) };
			testbed_show(testbed);
			testbed_assert_right(testbed);
		}
		testbed_free(testbed);
	}
}

static void test_a_setting_that_only_a_function_set_carries_still_arrives(void **state)
{
	struct testbed *testbed =
		adapter_testbed_new("vdr-lcd", 16, 2, "Model=pt6314_vfd\nBrightness=300\n");

	testbed->module->controllers[0].part = SIM_PT6314;
	testbed_run(testbed, 0);
	assert_int_equal(testbed->module->controllers[0].modes.dimming, 2);
	testbed_free(testbed);
}

static void test_a_lost_prefix_or_character_heals(void **state)
{
	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		for (unsigned lost = 1; lost <= 3 && is_serial(set_up); lost += 2) {
			struct testbed *testbed = started(set_up->type, 16, 2, "");

			adapter.lost_byte = adapter.transfers + lost;
			testbed->canvas.cells[20] = cell_character('X');
			testbed_show(testbed);
			assert_false(testbed_is_right(testbed));
			testbed_run(testbed, healing_time(set_up));
			assert_true(testbed_is_right(testbed));
			testbed_free(testbed);
		}
	}
}

static void test_it_starts_on_an_adapter_that_was_left_after_a_prefix(void **state)
{
	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		struct testbed *testbed;

		if (!is_serial(set_up))
			continue;
		testbed = adapter_testbed_new(set_up->type, 16, 2, "");
		adapter.serial.lead_in = is_type(set_up, "picanlcd") ? 0x11 : 0xfe;
		testbed->canvas.cells[0] = cell_character('X');
		testbed_show(testbed);
		testbed_run(testbed, 0);
		assert_true(testbed_is_right(testbed));
		testbed_free(testbed);
	}
}

static void test_a_port_that_stops_sending_is_down_within_seconds(void **state)
{
	struct testbed *testbed = started("vdr-lcd", 16, 2, "");
	nsec_t before = testbed->sim.now;

	adapter.is_stalled = true;
	testbed->canvas.cells[0] = cell_character('X');
	testbed_show(testbed);
	assert_in_range(testbed->sim.now - before, SECOND, 3 * SECOND);
	assert_contains(testbed_status(testbed).fault, "/dev/lcd: the port has stopped sending");

	adapter.is_stalled = false;
	testbed_run(testbed, SECOND);
	assert_right_and_free(testbed);
}

static void test_an_ezio_gets_an_address_before_each_glyph_or_each_row(void **state)
{
	static const unsigned addresses[] = { 6, 6 * 8 };

	for (int by_row = 0; by_row < 2; by_row++) {
		struct testbed *testbed = started("ezio", 16, 2, by_row ? "BytesPerWrite=1\n" : "");
		unsigned before = sim_module_counts(testbed->module).instructions;

		for (int i = 0; i < 6; i++) {
			testbed->canvas.cells[i] =
				(struct canvas_cell){ .kind = CELL_ICON, .stand_in = '*' };
			memset(testbed->canvas.cells[i].bitmap.rows, i + 1, CELL_HEIGHT);
		}
		testbed_show(testbed);
		assert_int_equal(sim_module_counts(testbed->module).instructions - before,
				 addresses[by_row] + 1);
		assert_right_and_free(testbed);
	}
}

/* LCDd takes 147 ms over two rows: they, and 13 ms that are left of the pauses between. */
static void test_no_frame_on_an_ezio_tears_for_longer_than_under_lcdd(void **state)
{
	struct dice dice = { 10 };

	for (int has_keys = 0; has_keys < 2; has_keys++) {
		struct testbed *testbed = started("ezio", 16, 2, has_keys ? KEYS : "");

		for (int frame = 0; frame < 300; frame++) {
			testbed_run(testbed, dice_roll(&dice, 300) * MILLISECOND);
			testbed_scribble(testbed, &dice, dice_roll(&dice, 1U << frame % 8));
			adapter.first_character_at = NEVER;
			testbed_show(testbed);
			assert_true(adapter.last_character_at - adapter.first_character_at <
				    147 * MILLISECOND);
		}
		assert_right_and_free(testbed);
	}
}

static void press(const struct testbed *testbed, uint8_t status, nsec_t delay, nsec_t span)
{
	adapter.key_status = status;
	adapter.pressed_at = testbed->sim.now + delay;
	adapter.released_at = adapter.pressed_at + span;
}

static void test_no_tap_on_an_ezio_is_lost_among_redraws(void **state)
{
	struct testbed *testbed = started("ezio", 16, 2, KEYS);
	struct dice dice = { 5 };

	for (int round = 0; round < 300; round++) {
		testbed->keys[0] = '\0';
		press(testbed, 0xbe, dice_roll(&dice, 1000) * MILLISECOND, 200 * MILLISECOND);
		while (testbed->sim.now < adapter.released_at + 200 * MILLISECOND) {
			testbed_scribble(testbed, &dice, dice_roll(&dice, 60));
			testbed_show(testbed);
			testbed_run(testbed,
				    dice_roll(&dice, 2) * dice_roll(&dice, 90) * MILLISECOND);
		}
		testbed_run(testbed, 0);
		assert_string_equal(testbed->keys, "u");
	}
	assert_right_and_free(testbed);
}

static void test_both_ezios_keys_have_lcdds_names_and_chords_have_none(void **state)
{
	static const uint8_t statuses[] = { 0xbb, 0xbe, 0xbd, 0xb7, 0xba,
					    0x4b, 0x4d, 0x47, 0x4e, 0x4f };
	struct testbed *testbed = started("ezio", 16, 2, KEYS);

	for (size_t i = 0; i < ARRAY_SIZE(statuses); i++) {
		adapter_send("\x02\x05", 2);
		press(testbed, statuses[i], 0, 200 * MILLISECOND);
		testbed_run(testbed, 500 * MILLISECOND);
	}
	assert_string_equal(testbed->keys, "eudxeudx");

	testbed->keys[0] = '\0';
	press(testbed, 0xbd, 0, SECOND);
	testbed_run(testbed, 2 * SECOND);
	assert_string_equal(testbed->keys, "dddddd");
	assert_right_and_free(testbed);
}

static void test_an_ezio_that_never_answers_is_named_once_and_still_drawn_on(void **state)
{
	struct testbed *testbed = started("ezio", 16, 2, KEYS);

	adapter.is_mute = true;
	testbed_run(testbed, 5 * SECOND);
	assert_contains(captured_log(), "the EZIO does not answer when asked for its keys");
	captured_log_reset();
	testbed_run(testbed, MINUTE);
	show_row(testbed, 0, "Still here");
	assert_string_equal(captured_log(), "");
	adapter.is_mute = false;
	testbed_run(testbed, SECOND);
	assert_contains(captured_log(), "the EZIO answers again");
	assert_right_and_free(testbed);
}

static void test_a_burst_of_los_panel_keys_arrives_whole_and_in_order(void **state)
{
	struct testbed *testbed = started("los-panel", 16, 2, KEYS);

	/* Then a release, a column that does not exist, noise, and half a report. */
	for (int i = 0; i < 9; i++)
		adapter_send("\xfe\x31\xfe\x38", 4);
	adapter_send("\xfe\x30\xfe\x71\x01\xfe", 6);
	for (int wake_up = 0; wake_up < 3; wake_up++) {
		panel_poll_now(testbed->panel);
		testbed_run(testbed, 0);
		if (wake_up == 1)
			adapter_send("\x41", 1);
	}
	assert_string_equal(testbed->keys, "exexexexexexexexexz");
	assert_right_and_free(testbed);
}

static void test_a_line_without_polled_keys_wakes_only_to_heal(void **state)
{
	struct testbed *testbed = started("los-panel", 16, 2, KEYS);

	testbed_run(testbed, 10 * SECOND);
	assert_int_equal(testbed->traffic.wake_ups, 0);
	assert_right_and_free(testbed);
}

/* The parallel port */

static void test_it_starts_from_any_state_of_the_port_and_the_panel(void **state)
{
	struct dice dice = { 6 };

	for (const struct set_up *set_up = set_ups; set_up < SET_UPS_END; set_up++) {
		for (int round = 0; round < 20 && is_parport(set_up); round++) {
			struct testbed *testbed = adapter_testbed_new(set_up->type, set_up->cols,
								      set_up->rows, set_up->keys);

			testbed->sim.now += SECOND;
			fault_module(testbed->module, testbed->sim.now, FAULT_SCRAMBLE,
				     dice_roll(&dice, 100000));
			adapter.parport.registers[SIM_PARPORT_DATA] = dice_roll(&dice, 256);
			testbed_scribble(testbed, &dice, 50);
			testbed_show(testbed);
			testbed_run(testbed, 0);
			assert_true(testbed_is_right(testbed));
			assert_int_equal(sim_module_violations(testbed->module).hold, 0);
			testbed_free(testbed);
		}
	}
}

/* LCD2USB */

#ifdef HAVE_LIBUSB

static void test_a_clone_needs_and_gets_one_byte_a_request(void **state)
{
	for (int is_told = 0; is_told < 2; is_told++) {
		struct testbed *testbed =
			adapter_testbed_new("lcd2usb", 16, 2, is_told ? "BytesPerWrite=1\n" : "");

		adapter.lcd2usb.is_clone = adapter.is_mute = true;
		testbed_scribble(testbed, &(struct dice){ 7 }, 50);
		testbed_show(testbed);
		testbed_run(testbed, MINUTE);
		assert_int_equal(testbed_is_right(testbed), is_told);
		assert_string_equal(captured_log(), "");
		testbed_free(testbed);
	}
}

static void test_levels_are_scaled_as_lcdd_does_and_written_once(void **state)
{
	struct testbed *testbed = started("lcd2usb", 16, 2, "Backlight=yes\nContrast=850\n");

	assert_int_equal(adapter.lcd2usb.contrast, 216);
	assert_int_equal(adapter.lcd2usb.brightness, 204);
	set_light(testbed, false, HOUR);
	assert_int_equal(adapter.lcd2usb.brightness, 76);
	assert_int_equal(adapter.lcd2usb.eeprom_writes, 3);
	testbed_free(testbed);

	testbed = started("lcd2usb", 16, 2, "Brightness=100\n");
	set_light(testbed, false, MINUTE);
	assert_int_equal(adapter.lcd2usb.brightness, 255);
	testbed_free(testbed);
}

static void blink(struct testbed *testbed, nsec_t lit_for, nsec_t dark_for)
{
	set_light(testbed, false, dark_for);
	set_light(testbed, true, lit_for);
	assert_true(sim_module_lit(testbed->module));
}

static void test_the_first_blinks_are_seen_and_then_the_light_stays_on(void **state)
{
	struct testbed *testbed = started("lcd2usb", 16, 2, LIGHT);
	unsigned writes;

	for (int i = 0; i < 10; i++) {
		set_light(testbed, false, 250 * MILLISECOND);
		assert_false(sim_module_lit(testbed->module));
		set_light(testbed, true, 1750 * MILLISECOND);
	}
	assert_string_equal(captured_log(), "");
	blink(testbed, SECOND, SECOND);
	writes = adapter.lcd2usb.eeprom_writes;
	for (int i = 0; i < 100; i++)
		blink(testbed, 250 * MILLISECOND, 1750 * MILLISECOND);
	assert_int_equal(adapter.lcd2usb.eeprom_writes, writes);
	assert_contains(captured_log(), "wear out the adapter's EEPROM");

	/* A level that lasts still gets through, and so does the one at exit. */
	set_light(testbed, false, 3 * SECOND + 10 * MILLISECOND);
	assert_false(sim_module_lit(testbed->module));
	set_light(testbed, true, 0);
	set_light(testbed, false, 0);
	assert_int_not_equal(adapter.lcd2usb.brightness, 0);
	testbed_free(testbed);
	assert_int_equal(adapter.lcd2usb.brightness, 0);
}

static void test_no_pattern_of_light_outruns_the_eeproms_ration(void **state)
{
	static const nsec_t dark_times[] = { 250 * MILLISECOND, 4 * SECOND, MINUTE };

	for (size_t i = 0; i < ARRAY_SIZE(dark_times); i++) {
		struct testbed *testbed = started("lcd2usb", 8, 2, LIGHT "SelfHeal=no\n");

		while (testbed->sim.now < 12 * HOUR)
			blink(testbed, 10 * SECOND, dark_times[i]);
		assert_in_range(adapter.lcd2usb.eeprom_writes, 40, 3 + 40 + 2 * 12);
		testbed_free(testbed);
	}
}

static void test_a_fade_leaves_enough_of_the_ration_to_go_dark(void **state)
{
	struct testbed *testbed = started("lcd2usb", 16, 2, LIGHT);

	for (int level = 0; level <= BRIGHTNESS_FULL; level += 10) {
		testbed->canvas.brightness = level;
		set_light(testbed, true, 50 * MILLISECOND);
	}
	testbed_run(testbed, 4 * SECOND);
	assert_int_equal(adapter.lcd2usb.brightness, 204);
	set_light(testbed, false, 4 * SECOND);
	assert_right_and_free(testbed);
}

static void test_screens_that_take_turns_leave_enough_of_the_ration_for_the_night(void **state)
{
	struct testbed *testbed = started("lcd2usb", 8, 2, LIGHT "SelfHeal=no\n");

	for (nsec_t span = 10 * MINUTE; span < 4 * HOUR; span += 37 * MINUTE) {
		while (testbed->sim.now < span)
			blink(testbed, 8 * SECOND, 8 * SECOND);
		set_light(testbed, false, MINUTE + SECOND);
		assert_false(sim_module_lit(testbed->module));
	}
	assert_right_and_free(testbed);
}

static void test_its_two_keys_make_three(void **state)
{
	struct testbed *testbed = started("lcd2usb", 16, 2, "Keypad=yes\n");

	for (int keys = 1; keys <= 3; keys++) {
		adapter.lcd2usb.keys = keys;
		testbed_run(testbed, 60 * MILLISECOND);
		adapter.lcd2usb.keys = 0;
		testbed_run(testbed, 60 * MILLISECOND);
	}
	assert_string_equal(testbed->keys, "ABC");
	assert_right_and_free(testbed);
}

static void test_controllers_that_the_adapter_has_missed_are_named(void **state)
{
	for (int lost = 2; lost <= 3; lost++) {
		struct testbed *testbed = adapter_testbed_new("lcd2usb", 40, 4, "");

		adapter.lcd2usb.lost_enables = lost;
		adapter_power_on();
		testbed_run(testbed, MINUTE);
		assert_contains(captured_log(),
				lost == 2 ? "found one controller" : "found no panel");
		assert_int_equal(testbed_status(testbed).health,
				 lost == 2 ? DISPLAY_UP : DISPLAY_DOWN);
		testbed_free(testbed);
	}
}

#else

static void test_a_build_without_libusb_says_so(void **state)
{
	static const char text[] = "[hd44780]\nConnectionType=lcd2usb\n";
	struct ini *file = ini_parse("test.conf", text, strlen(text), INI_SETTINGS);
	struct ini_section section = ini_section(file, "hd44780");
	struct hd44780_config config;

	captured_log_reset();
	assert_false(hd44780_config_read(&config, &section, clock_system(), "/nonexistent"));
	assert_contains(captured_log(), "test.conf:2: this glyphd was built without libusb");
	hd44780_config_free(&config);
	ini_free(file);
}

#endif

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_any_picture_arrives_within_the_timings),
		cmocka_unit_test(test_healing_is_not_seen_and_takes_little_of_the_link),
		cmocka_unit_test(test_damage_heals_in_the_stated_time),
		cmocka_unit_test(
			test_a_device_that_goes_away_is_logged_once_and_gets_its_picture_back),
		cmocka_unit_test(test_a_frame_costs_only_what_changed),
		cmocka_unit_test(test_a_failure_does_not_close_a_device_that_is_still_there),
		cmocka_unit_test(test_every_firmware_shows_any_picture_on_four_data_lines_or_eight),
		cmocka_unit_test(test_a_setting_that_only_a_function_set_carries_still_arrives),
		cmocka_unit_test(test_no_frame_on_an_ezio_tears_for_longer_than_under_lcdd),
		cmocka_unit_test(test_a_lost_prefix_or_character_heals),
		cmocka_unit_test(test_it_starts_on_an_adapter_that_was_left_after_a_prefix),
		cmocka_unit_test(test_a_port_that_stops_sending_is_down_within_seconds),
		cmocka_unit_test(test_an_ezio_gets_an_address_before_each_glyph_or_each_row),
		cmocka_unit_test(test_no_tap_on_an_ezio_is_lost_among_redraws),
		cmocka_unit_test(test_both_ezios_keys_have_lcdds_names_and_chords_have_none),
		cmocka_unit_test(test_an_ezio_that_never_answers_is_named_once_and_still_drawn_on),
		cmocka_unit_test(test_a_burst_of_los_panel_keys_arrives_whole_and_in_order),
		cmocka_unit_test(test_a_line_without_polled_keys_wakes_only_to_heal),
		cmocka_unit_test(test_it_starts_from_any_state_of_the_port_and_the_panel),
#ifdef HAVE_LIBUSB
		cmocka_unit_test(test_a_clone_needs_and_gets_one_byte_a_request),
		cmocka_unit_test(test_levels_are_scaled_as_lcdd_does_and_written_once),
		cmocka_unit_test(test_the_first_blinks_are_seen_and_then_the_light_stays_on),
		cmocka_unit_test(test_no_pattern_of_light_outruns_the_eeproms_ration),
		cmocka_unit_test(test_a_fade_leaves_enough_of_the_ration_to_go_dark),
		cmocka_unit_test(
			test_screens_that_take_turns_leave_enough_of_the_ration_for_the_night),
		cmocka_unit_test(test_its_two_keys_make_three),
		cmocka_unit_test(test_controllers_that_the_adapter_has_missed_are_named),
#else
		cmocka_unit_test(test_a_build_without_libusb_says_so),
#endif
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
