/* test_color.c - the spellings of a colour, and the curve from a level to a duty cycle. */
#include "drivers/light/light.h"
#include "tests/unit/unit.h"

static void names_and_hex_are_read(void **state)
{
	static const struct {
		const char *word, *text;
	} cases[] = {
		{ "red", "ff0000" },	  { "Amber", "ffbf00" },  { "GREEN", "00ff00" },
		{ "default", "default" }, { "12aBcD", "12abcd" }, { "#12abcd", "12abcd" },
		{ "0X12abcd", "12abcd" }, { "#f80", "ff8800" },	  { "000000", "000000" },
	};
	char text[COLOR_TEXT_SIZE];
	color_t color;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_true(color_parse(cases[i].word, &color));
		assert_string_equal(color_format(color, text), cases[i].text);
	}
}

static void anything_else_is_refused_and_changes_nothing(void **state)
{
	static const char *const words[] = { "",	"#",	  "0x",	     "500",    "0xf80",
					     "fffff",	"#ffff",  "fffffff", "-fffff", " ffffff",
					     "ffffff ", "0x0xff", "#0xffff", "redd",   "ff00gg" };
	color_t color = COLOR_ALERT;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		assert_false(color_parse(words[i], &color));
	assert_int_equal(color, COLOR_ALERT);
}

/* The figures are CIE 1976's: the luminance at a lightness of 10, 25, 50 and 75. */
static void curve_is_that_of_lightness(void **state)
{
	assert_int_equal(light_output(100, 10000), 113);
	assert_int_equal(light_output(250, 10000), 442);
	assert_int_equal(light_output(500, 10000), 1842);
	assert_int_equal(light_output(750, 10000), 4828);
}

static void curve_rises_from_dark_to_full_and_is_never_dark_on_the_way(void **state)
{
	static const unsigned scales[] = { 1, 7, 192, 255, 20000000, INT32_MAX };

	for (size_t i = 0; i < ARRAY_SIZE(scales); i++) {
		unsigned last = 1;

		assert_int_equal(light_output(0, scales[i]), 0);
		for (int level = 1; level <= BRIGHTNESS_FULL; level++) {
			assert_in_range(light_output(level, scales[i]), last, scales[i]);
			last = light_output(level, scales[i]);
		}
		assert_int_equal(last, scales[i]);
	}
}

static void dimmest_colour_keeps_its_strong_channels(void **state)
{
	const struct light_state amber = { 1, COLOR_RGB(0xffbf00) };

	assert_int_equal(light_channel_output(amber, CHANNEL_RED, 255), 1);
	assert_int_equal(light_channel_output(amber, CHANNEL_GREEN, 255), 1);
	assert_int_equal(light_channel_output(amber, CHANNEL_BLUE, 255), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_and_hex_are_read),
		cmocka_unit_test(anything_else_is_refused_and_changes_nothing),
		cmocka_unit_test(curve_is_that_of_lightness),
		cmocka_unit_test(curve_rises_from_dark_to_full_and_is_never_dark_on_the_way),
		cmocka_unit_test(dimmest_colour_keeps_its_strong_channels),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
