/* test_visible_characters.c - no character that can be seen reaches a panel as a blank. */
#include <string.h>
#include <utf8proc.h>

#include "base/text/text.h"
#include "clients/lib/server.h"
#include "drivers/charset/fallback.h"
#include "tests/unit/fitted.h"
#include "tests/unit/unit.h"

#define UNICODE_END 0x110000

/* Letters, numbers, punctuation and symbols. A mark by itself has no cell. */
static bool is_visible(uint32_t code_point)
{
	return strchr("LNPS", *utf8proc_category_string((int32_t)code_point)) &&
	       !utf8proc_get_property((int32_t)code_point)->ignorable;
}

static uint32_t decoded(uint32_t code_point)
{
	char utf8[UTF8_MAX];
	uint32_t cells[UTF8_MAX] = { ' ' };

	text_decode(utf8, text_encode(code_point, utf8), TEXT_UTF8, cells);
	return cells[0];
}

static bool has_dots(const struct canvas_bitmap *bitmap)
{
	return !bitmap_equal(bitmap, &(struct canvas_bitmap){ 0 });
}

static void none_is_blank_on_a_panel(void **state)
{
	struct rom *roms[] = { fitted_rom("a00"), fitted_rom("a02") };

	for (uint32_t code_point = 0; code_point < UNICODE_END; code_point++) {
		for (size_t i = 0; i < ARRAY_SIZE(roms) && is_visible(code_point); i++) {
			struct canvas_cell cell = { .code_point = decoded(code_point) };
			struct cell_options options = fit_cell(roms[i], true, &cell);

			if (options.code == ' ' ||
			    (options.cost != COST_NONE && !has_dots(&options.bitmap)))
				fail_msg("U+%04X is blank on ROM %zu", code_point, i);
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(roms); i++)
		rom_free(roms[i]);
}

static const char *for_lcdd(uint32_t code_point)
{
	static struct lcd_quoted quoted;

	return lcd_server_quote_cells(&(struct lcd_server){ 0 }, &code_point, 1, &quoted);
}

static void none_is_blank_for_lcdd(void **state)
{
	for (uint32_t code_point = 0; code_point < UNICODE_END; code_point++)
		if (is_visible(code_point) && strchr(" \xa0", for_lcdd(decoded(code_point))[1]))
			fail_msg("U+%04X is blank", code_point);
}

static void lone_accents_become_the_signs_that_they_are_used_as(void **state)
{
	assert_string_equal(for_lcdd(u'˚'), "\"\xb0\"");
	assert_string_equal(for_lcdd(u'˝'), "\"\\\"\"");
	assert_string_equal(for_lcdd(0x0384), "\"'\"");
	assert_string_equal(for_lcdd(0x1ffe), "\"'\"");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(none_is_blank_on_a_panel),
		cmocka_unit_test(none_is_blank_for_lcdd),
		cmocka_unit_test(lone_accents_become_the_signs_that_they_are_used_as),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
