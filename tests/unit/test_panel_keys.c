/* test_panel_keys.c - what the keys of [hd44780] do, and what is said when they are wrong. */
#include <stdlib.h>
#include <string.h>

#include "drivers/driver.h"
#include "tests/unit/testbed.h"

#define I2C "ConnectionType=i2c\n"
#define PI  "ConnectionType=raspberrypi\n"

#define NO_PROBLEM INI_SEVERITIES

/* Returns the worst problem, and sets `listing` to the settings in force if there are any. */
static enum ini_severity check(const char *keys, char **listing)
{
	char config[4096];
	int length = snprintf(config, sizeof(config), "[hd44780]\n%s", keys);
	struct ini *file = ini_parse("test.conf", config, (size_t)length, INI_SETTINGS);
	struct ini_section section = ini_section(file, "hd44780");
	enum ini_severity worst = NO_PROBLEM;
	struct driver *driver;
	size_t size;
	FILE *out = open_memstream(listing, &size);

	captured_log_reset();
	driver = hd44780_driver.create(&section);
	for (int severity = 0; severity < INI_SEVERITIES; severity++)
		if (ini_problems(file, severity))
			worst = severity;
	assert_int_equal(!driver, worst == INI_ERROR);
	if (driver) {
		driver->ops->print(driver, out);
		driver->ops->destroy(driver);
	}
	fclose(out);
	ini_free(file);
	return worst;
}

static void wrong_keys_are_explained(void **state)
{
	static const struct {
		const char *keys;
		enum ini_severity severity;
		const char *message;
	} cases[] = {
		{ "ConnectionType=ftdi", INI_ERROR,
		  ":2: ConnectionType cannot be \"ftdi\": glyphd lacks" },
		{ I2C "Model=hd4478", INI_ERROR, ":3: Model cannot be \"hd4478\"" },
		{ I2C "Size=big", INI_ERROR, ":3: Size cannot be" },
		{ I2C "CharMap=klingon", INI_ERROR, ":3: CharMap" },
		{ I2C "Backpack=blue", INI_ERROR, "one of common, lcm1602" },
		{ I2C "Size=40x4", INI_ERROR, "i2c_line_EN2 must be set" },
		{ I2C "i2c_line_EN=0", INI_ERROR, ":3: i2c_line_EN must be set" },
		{ I2C "i2c_line_RS=0x01", INI_ERROR,
		  ":3: i2c_line_RS and i2c_line_D4 are the same pin" },
		{ I2C "Size=40x4\nvspan=4", INI_ERROR, "outside its memory" },
		{ I2C "RowAddresses=0,0x40", INI_ERROR, "it must be 4 addresses" },
		{ I2C "RowAddresses=0,0x40,0x10,0x50", INI_ERROR,
		  ":3: the rows of this 20x4 panel overlap" },
		{ I2C "ExtendedMode=yes\nLineAddress=0x50", INI_ERROR, "outside its memory" },
		{ I2C "Layout=split", INI_ERROR, "only for panels of one row" },
		{ I2C "Backlight=internalCmds\nBacklightCmdOn=0x17", INI_ERROR, "needs both" },
		{ "ConnectionType=piplate\nSize=40x4", INI_ERROR,
		  "the plate drives one controller" },
		{ "ConnectionType=gpiod\npin_RS=1", INI_ERROR, "pin_EN must be set" },
		{ PI "pin_D0=1", INI_ERROR,
		  "pin_D1 must be set to a GPIO line, since an 8-bit bus" },
		{ PI "ReadBack=yes", INI_ERROR,
		  "pin_RW must be set to a GPIO line, since ReadBack" },
		{ PI "pin_RS=8", INI_ERROR, ":3: pin_EN and pin_RS are both line 8" },

		/* With these, LCDd runs. */
		{ I2C "Port=3f", INI_MISTAKE, "Port cannot be \"3f\"" },
		{ I2C "Brightness=2000", INI_MISTAKE, "using 800" },
		{ I2C "DelayMult=slow", INI_MISTAKE, "using 1" },
		{ I2C "Backlight=maybe", INI_MISTAKE,
		  ":3: warning: Backlight cannot be \"maybe\"" },
		{ I2C "vspan=1,1", INI_MISTAKE, "adding up to 4" },
		{ I2C "Backpak=common", INI_MISTAKE, "the nearest is Backpack" },
		{ PI "Backlight=yes\npin_BL=18", INI_MISTAKE,
		  "pin_D7 and pin_BL are both line 18" },
		{ PI "D7=22", INI_MISTAKE, "the nearest is pin_D7" },
		{ PI "BacklightInvert=yes", INI_WARNING, "unless BacklightActiveLow=yes" },
		{ I2C "BacklightActiveLow=yes", INI_WARNING, "write BacklightInvert=no" },
		{ PI "LightDevice=lcd", INI_WARNING, ":3: warning: LightDevice has no effect" },
		{ I2C "LightInvert=yes", INI_WARNING, "until Light says" },
		{ I2C "Backlight=internal", INI_WARNING, "has no effect" },
		{ COMMON_BACKPACK "i2c_line_BL=0x80", INI_WARNING,
		  ":3: warning: i2c_line_BL is the same pin as i2c_line_D7, which keeps it" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *listing;
		enum ini_severity severity = check(cases[i].keys, &listing);

		assert_contains(captured_log(), cases[i].message);
		assert_int_equal(severity, cases[i].severity);
		free(listing);
	}
}

static void defaults_are_lcdds_and_listings_read_back(void **state)
{
	static const struct {
		const char *keys;
		const char *in_force[5];
	} cases[] = {
		{ "ConnectionType=I2C",
		  { "Device=\"/dev/i2c-0\"\nPort=0x378\n", "Size=20x4\n", "Backlight=none\n",
		    "i2c_line_RS=0x10\ni2c_line_RW=0x20\ni2c_line_EN=0x40\ni2c_line_BL=0x80\ni2c_line_D4=0x01\n" } },
		{ I2C "Port=0xa0", { "Expander=pca9554\n" } },
		{ COMMON_BACKPACK,
		  { "Port=0x27\n", "BacklightInvert=yes\n", "Backlight=external\n" } },
		{ "ConnectionType=piplate",
		  { "Device=\"/dev/i2c-1\"\nPort=0x20\n", "Keypad=no\n" } },
		{ PI,
		  { "pin_RS=7\npin_EN=8\npin_D4=25\npin_D5=24\npin_D6=23\npin_D7=18\n",
		    "ReadBack=no\n" } },
		{ PI "Size=40x4\nBacklight=on", { "pin_EN2=22\npin_BL=17\n" } },
		{ PI "Backlight=yes\npin_BL=-1\npin_RW=-1", { "pin_BL=-1\n" } },
		{ I2C "Module=bl1602am", { "Size=16x2\n", "CharMap=\"a00\"\n", "ReadBack=no\n" } },
		{ I2C "Module=SC802A\nSize=8x1", { "Size=8x1\n" } },
		{ I2C "Model=winstar_oled\nFontBank=2", { "CharMap=\"cyrillic\"\n" } },
		{ I2C "ExtendedMode=yes\nSize=24x4", { "Size=24x4\n" } }, /* one controller */
		{ I2C "CharMap=A02", { "CharMap=\"a02\"\n" } },
		{ I2C "CharMap=hd44780_default", { "CharMap=\"a00\"\n" } },
		{ I2C "CharMap=NONE", { "CharMap=\"none\"\n" } },
		{ "ConnectionType=uGPIO\npin_RS=1\npin_EN=2\npin_D4=4\npin_D5=5\npin_D6=6\npin_D7=7",
		  { "ConnectionType=\"gpio\"\n" } },
		{ I2C "Model=hd66712", { "Model=extended\n" } },
		{ I2C "Model = winstar_oled", { "Backlight=internal\n" } },
		/* RW's default pin is taken, which LCDd never notices, since it does not read. */
		{ I2C "i2c_line_D4=0x20", { "i2c_line_RW=0x00\n" } },
		{ PI
		  "Port=0x378\nDevice=/dev/ttyS0\nSpeed=0\nKeypad=no\nContrast=0\nOutputPort=no\n"
		  "DelayBus=true\nKeyMatrix_4_1=Enter\ni2c_line_RS=0x01\nBacklight=no\nBacklight=no\n"
		  "ftdi_line_RS=1\nVendorID=0x0403\nvspan=\n",
		  { "pin_RS=7\n" } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *listing, *again;

		assert_int_equal(check(cases[i].keys, &listing), NO_PROBLEM);
		for (const char *const *part = cases[i].in_force; *part; part++)
			assert_contains(listing, *part);
		assert_int_equal(check(listing, &again), NO_PROBLEM);
		assert_string_equal(again, listing);
		free(listing);
		free(again);
	}
}

static void backlight_pin_follows_lcdd(void **state)
{
	static const struct {
		const char *keys;
		bool high_when_on, high_when_off;
	} cases[] = {
		{ I2C "Backlight=no", true, true },
		{ I2C "Backlight=no\nBacklightInvert=yes", true, true },
		{ I2C "Backlight=no\nBacklight=yes", true, true },
		{ I2C "Backlight=yes", false, true },
		{ I2C "Backlight=yes\nBacklight=no", false, true },
		{ I2C "Backlight=external\nBacklightInvert=yes", true, false },
		{ "Backpack=lcdproc", false, true },
		{ "Backpack=lcdproc\nBacklight=no", false, false },
		{ "Backpack=lcdproc\nBacklightInvert=yes", true, false },
	};
	struct board board = board_common(20, 4);

	board.wiring = sim_wiring(4, 5, 6, 7, 0);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed = testbed_new(board, "%s", cases[i].keys);

		testbed_run(testbed, 0);
		assert_int_equal(sim_module_lit(testbed->module), cases[i].high_when_on);
		testbed->canvas.backlight = false;
		testbed_show(testbed);
		testbed_run(testbed, 20 * SECOND);
		assert_int_equal(sim_module_lit(testbed->module), cases[i].high_when_off);
		testbed_free(testbed);
	}
}

static void backlight_pin_may_be_absent(void **state)
{
	struct testbed *testbed = testbed_new(board_pi(20, 4), PI_HEADER "pin_BL=-1");

	testbed_run(testbed, 0);
	assert_int_equal(testbed_status(testbed).health, DISPLAY_UP);
	assert_false(testbed->module->lines.driven >> testbed->module->wiring.light & 1);
	testbed_free(testbed);
}

static void data_wins_a_pin_from_the_backlight(void **state)
{
	struct board board = board_common(20, 4);
	struct testbed *testbed;
	struct dice dice = { 1 };

	board.wiring.light = SIM_UNWIRED;
	testbed = testbed_new(board, COMMON_BACKPACK "i2c_line_BL=0x80");
	testbed_scribble(testbed, &dice, 100);
	testbed_show(testbed);
	testbed_run(testbed, 0);
	testbed_assert_right(testbed);
	testbed_free(testbed);
}

static struct testbed *started(enum sim_part part, const char *keys)
{
	struct board board = board_common(16, 2);
	struct testbed *testbed;

	board.part = part;
	testbed = testbed_new(board, COMMON_BACKPACK "Size=16x2\n%s", keys);
	testbed_run(testbed, 0);
	return testbed;
}

static const struct sim_modes *modes_with(struct testbed *testbed, bool backlight, bool asleep)
{
	testbed->canvas.backlight = backlight;
	testbed->canvas.asleep = asleep;
	testbed_show(testbed);
	return &testbed->module->controllers[0].modes;
}

static void oled_dims_and_has_font_banks(void **state)
{
	struct testbed *testbed = started(SIM_WS0010, "Model=winstar_oled\nFontBank=2");

	assert_int_equal(modes_with(testbed, true, false)->font_bank, 2);
	assert_true(modes_with(testbed, false, false)->power_off);
	assert_false(modes_with(testbed, true, false)->power_off);
	testbed_free(testbed);

	testbed = started(SIM_WS0010, "Model=winstar_oled\nBacklight=no");
	assert_false(modes_with(testbed, false, false)->power_off);
	testbed_free(testbed);
}

static void vfd_has_four_brightnesses(void **state)
{
	static const int dimming_at[][2] = {
		{ 1000, 0 }, { 750, 0 }, { 749, 1 }, { 250, 2 }, { 0, 3 }
	};
	struct testbed *testbed = started(SIM_PT6314, "Model=pt6314_vfd");

	assert_int_equal(modes_with(testbed, false, false)->dimming, 2);
	assert_int_equal(modes_with(testbed, true, false)->dimming, 0);
	for (size_t i = 0; i < ARRAY_SIZE(dimming_at); i++) {
		panel_set_levels(testbed->panel, (const int[DISPLAY_LEVELS]){ dimming_at[i][0] });
		assert_int_equal(testbed->module->controllers[0].modes.dimming, dimming_at[i][1]);
	}
	testbed_assert_right(testbed);
	testbed_free(testbed);
}

static void backlight_instructions_are_sent_high_first(void **state)
{
	struct testbed *testbed =
		started(SIM_WS0010, "Model=winstar_oled\nBacklight=internalCmds\n"
				    "BacklightCmdOn=0x130017\nBacklightCmdOff=0x1713");

	assert_false(modes_with(testbed, true, false)->power_off);
	assert_true(modes_with(testbed, false, false)->power_off);
	assert_false(modes_with(testbed, true, false)->power_off);
	testbed_assert_right(testbed);
	testbed_free(testbed);
}

static void only_self_lit_panels_go_dark_when_asleep(void **state)
{
	static const struct {
		enum sim_part part;
		const char *keys;
		bool goes_dark;
	} cases[] = {
		{ SIM_WS0010, "Model=winstar_oled", true },
		{ SIM_PT0066, "Module=BL1602AM", true },
		{ SIM_PT6314, "Model=pt6314_vfd", true },
		{ SIM_HD44780, "", false },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct testbed *testbed = started(cases[i].part, cases[i].keys);
		const struct sim_modes *modes = modes_with(testbed, false, true);

		testbed_run(testbed, 20 * SECOND);
		assert_int_equal(modes->display_on, !cases[i].goes_dark);
		assert_false(sim_module_lit(testbed->module));
		modes_with(testbed, true, false);
		testbed_assert_right(testbed);
		testbed_free(testbed);
	}
}

static void last_line_can_be_kept_for_the_cursor(void **state)
{
	struct testbed *testbed = started(SIM_HD44780, "LastLine=no");
	const uint8_t *glyph;

	testbed->canvas.cells[0] = (struct canvas_cell){ .kind = CELL_ICON,
							 .stand_in = '*',
							 .bitmap = { { 1, 2, 3, 4, 5, 6, 7, 8 } } };
	testbed_show(testbed);
	glyph = testbed->module->controllers[0].cgram +
		sim_module_code(testbed->module, 0, 0) % CGRAM_SLOTS * CELL_HEIGHT;
	assert_memory_equal(glyph, ((const uint8_t[]){ 1, 2, 3, 4, 5, 6, 7, 0 }), CELL_HEIGHT);
	testbed_free(testbed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(wrong_keys_are_explained),
		cmocka_unit_test(defaults_are_lcdds_and_listings_read_back),
		cmocka_unit_test(backlight_pin_follows_lcdd),
		cmocka_unit_test(backlight_pin_may_be_absent),
		cmocka_unit_test(data_wins_a_pin_from_the_backlight),
		cmocka_unit_test(oled_dims_and_has_font_banks),
		cmocka_unit_test(vfd_has_four_brightnesses),
		cmocka_unit_test(backlight_instructions_are_sent_high_first),
		cmocka_unit_test(only_self_lit_panels_go_dark_when_asleep),
		cmocka_unit_test(last_line_can_be_kept_for_the_cursor),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
