/* test_oled.c - the OLED's device, judged by the dots on a simulated glass. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/charset/font_table.h"
#include "drivers/oled/device.h"
#include "drivers/panel/panel.h"
#include "drivers/sim/oled.h"
#include "tests/unit/unit.h"

#define BYTE_TIME (90 * MICROSECOND)
#define MINUTE	  (60 * SECOND)

/* What a read gives, if it is not a constant. */
#define READS_STATUS  (-1)
#define READS_REFUSED (-2)

/* The hardware, stated apart from the config that is meant to match it. */
static const struct oled_module {
	enum sim_oled_part part;
	int width, height;
	const char *keys;
} modules[] = {
	{ SIM_SSD1306, 128, 64, "" },
	{ SIM_SH1106, 128, 64, "Model=sh1106" },
	{ SIM_SSD1309, 128, 64, "Model=ssd1309" },
	{ SIM_SSD1306, 128, 32, "Dots=128x32" },
	{ SIM_SSD1306, 96, 16, "Dots=96x16" },
	{ SIM_SSD1306, 72, 40, "Dots=72x40" },
	{ SIM_SSD1306, 64, 48, "Dots=64x48" },
};

static struct oled_bench {
	struct fake_clock clock;
	struct sim_oled sim;
	struct i2c_device i2c;
	int reads;
	bool unplugged, is_watched;
	void (*interfere)(void); /* once, after `countdown` more bytes */
	unsigned countdown, bytes;

	struct ini *file;
	struct oled_settings settings;
	struct rom *rom;
	struct oled_device device;
	struct panel *panel;
	struct canvas canvas;
} bench;

static struct snapshot_matrix glass(void)
{
	struct snapshot_matrix matrix;

	sim_oled_render(&bench.sim, &matrix);
	return matrix;
}

static int lit_dots(const struct snapshot_matrix *matrix)
{
	int count = 0;

	for (size_t i = 0; i < sizeof(matrix->pages); i++)
		count += __builtin_popcount(((const uint8_t *)matrix->pages)[i]);
	return count;
}

static bool is_right(void)
{
	const struct snapshot_matrix seen = glass(), *meant = &bench.device.picture.matrix;

	if (!bench.settings.rotation)
		return memcmp(&seen, meant, sizeof(seen)) == 0;
	for (int y = 0; y < seen.height; y++)
		for (int x = 0; x < seen.width; x++)
			if (snapshot_matrix_dot(&seen, seen.width - 1 - x, seen.height - 1 - y) !=
			    snapshot_matrix_dot(meant, x, y))
				return false;
	return true;
}

static int bus_open(struct i2c_device *i2c, struct fault *fault)
{
	return 0;
}

/* A fault in mid-write cuts it short. */
static int bus_write(struct i2c_device *i2c, const uint8_t *bytes, size_t length,
		     struct fault *fault)
{
	void (*interfere)(void) = bench.countdown < length ? bench.interfere : NULL;

	assert_in_range(length, 1, i2c->max_write);
	if (bench.unplugged)
		return fault_set(fault, -ENXIO, "no answer");
	sim_oled_write(&bench.sim, bytes, interfere ? bench.countdown : length);
	bench.clock.now += (nsec_t)(1 + length) * BYTE_TIME;
	bench.bytes += 1 + length;
	bench.countdown -= MIN(length, bench.countdown);
	if (bench.is_watched)
		assert_true(is_right());
	if (!interfere)
		return 0;
	bench.interfere = NULL;
	interfere();
	return fault_set(fault, -EREMOTEIO, "cut short");
}

static int bus_read(struct i2c_device *i2c, uint8_t *byte, struct fault *fault)
{
	*byte = bench.reads == READS_STATUS ? sim_oled_read(&bench.sim) : (uint8_t)bench.reads;
	return bench.unplugged || bench.reads == READS_REFUSED ? -ENXIO : 0;
}

static int tear_down(void **state)
{
	panel_free(bench.panel);
	rom_free(bench.rom);
	ini_free(bench.file);
	bench = (struct oled_bench){ 0 };
	return 0;
}

static void set_up(const struct oled_module *module, const char *keys, int reads)
{
	static const struct i2c_device_ops ops = { bus_open, bus_write, bus_read };
	struct ini_section section;
	char config[256];

	tear_down(NULL);
	captured_log_reset();
	fake_clock_init(&bench.clock);
	sim_oled_init(&bench.sim, module->part, module->width, module->height);
	bench.i2c = (struct i2c_device){ &ops, .name = "the test bus", .max_write = I2C_MAX_WRITE };
	bench.reads = reads;
	snprintf(config, sizeof(config), "[oled]\n%s\n%s\n", module->keys, keys);
	bench.file = ini_parse("test.conf", config, strlen(config), INI_SETTINGS);
	section = ini_section(bench.file, "oled");
	schema_read(oled_keys, &section, &bench.settings);
	assert_true(oled_settings_fit_size(&bench.settings, &section));
	assert_string_equal(captured_log(), "");
	bench.rom = rom_new(OLED_CHARMAP, bench.file, 0);
	oled_device_init(&bench.device, &bench.settings, &bench.i2c, bench.rom, &bench.clock.clock);
	bench.panel = panel_new(&bench.device.base);
	canvas_init(&bench.canvas, bench.settings.size.cols, bench.settings.size.rows);
}

static void run_for(nsec_t span)
{
	nsec_t end = bench.clock.now + span;

	while (MAX(panel_deadline(bench.panel), bench.clock.now) <= end) {
		bench.clock.now = MAX(bench.clock.now, panel_deadline(bench.panel));
		panel_run_timers(bench.panel);
	}
	bench.clock.now = MAX(bench.clock.now, end);
}

/* Returns the bytes that it took, with their addresses. */
static unsigned show(void)
{
	bench.bytes = 0;
	panel_show(bench.panel, &bench.canvas);
	return bench.bytes;
}

static void scribble(struct dice *dice, unsigned cells)
{
	while (cells--)
		bench.canvas.cells[dice_roll(dice, bench.canvas.cols * bench.canvas.rows)] =
			cell_character(' ' + dice_roll(dice, '~' - ' '));
}

static void start_with_text(const struct oled_module *module, const char *keys, int reads)
{
	set_up(module, keys, reads);
	run_for(0);
	scribble(&(struct dice){ 1 }, 100);
	show();
	assert_true(is_right());
}

static struct display_status status(void)
{
	struct display_status status;

	panel_get_status(bench.panel, &status);
	return status;
}

static bool is_dark(void)
{
	const struct snapshot_matrix seen = glass();

	return lit_dots(&seen) == 0;
}

/* Sending */

static void every_module_shows_every_frame_on_every_adapter(void **state)
{
	const size_t longest_writes[] = { I2C_MAX_WRITE, 33, 2 };
	struct dice dice = { 2 };

	for (size_t i = 0; i < 6 * ARRAY_SIZE(modules); i++) {
		set_up(&modules[i / 6], i % 2 ? "Rotate=180" : "", READS_STATUS);
		bench.i2c.max_write = longest_writes[i % 3];
		bench.is_watched = !bench.settings.rotation; /* no noise from RAM shows meanwhile */
		run_for(0);
		bench.is_watched = false;
		for (int frame = 0; frame < 10; frame++) {
			scribble(&dice, 1 + dice_roll(&dice, 30));
			show();
			assert_true(is_right());
		}
		assert_false(is_dark());
		assert_int_equal(bench.sim.violations, 0);
	}
}

static void only_changed_columns_are_sent(void **state)
{
	struct dice dice = { 3 };

	start_with_text(modules, "Size=21x8", READS_STATUS);
	assert_int_equal(show(), 0);
	for (int frame = 0; frame < 200; frame++) {
		scribble(&dice, 1);
		assert_in_range(show(), 0, CELL_WIDTH + 7);
	}
}

/* Drawing */

static void every_letter_of_the_font_shows_at_once(void **state)
{
	set_up(modules, "Size=21x8", READS_STATUS);
	run_for(0);
	for (size_t first = 0; font_table[first].code_point < 0xf0000;
	     first += CANVAS_MAX_CELLS / 2) {
		size_t count = 0;
		struct snapshot_matrix seen;

		for (; count < CANVAS_MAX_CELLS && first + count < font_table_size &&
		       font_table[first + count].code_point < 0xf0000;
		     count++)
			bench.canvas.cells[count] =
				cell_character(font_table[first + count].code_point);
		show();
		seen = glass();
		for (size_t i = 0; i < count * CELL_WIDTH * CELL_HEIGHT; i++) {
			size_t cell = i / 40;
			const struct font_entry *letter = &font_table[first + cell];
			int x = i % CELL_WIDTH, y = i % 40 / CELL_WIDTH;

			if (letter->code_point >> 8 != 0x25) /* those are stretched to join */
				assert_int_equal(snapshot_matrix_dot(&seen, cell % 21 * 6 + x,
								     cell / 21 * 8 + y),
						 letter->bitmap.rows[y] >> (4 - x) & 1);
		}
		if (count < CANVAS_MAX_CELLS)
			break;
	}
}

/* The most lit dots in an unbroken line, across or down. */
static int longest_line(bool is_across)
{
	const struct snapshot_matrix seen = glass();
	int longest = 0;

	for (int line = 0; line < (is_across ? seen.height : seen.width); line++)
		for (int at = 0, length = 0; at < (is_across ? seen.width : seen.height); at++) {
			length = snapshot_matrix_dot(&seen, is_across ? at : line,
						     is_across ? line : at)
					 ? length + 1
					 : 0;
			longest = MAX(longest, length);
		}
	return longest;
}

static void fill_with(enum cell_kind kind, char stand_in)
{
	struct canvas_cell cell = { .kind = kind, .stand_in = (uint8_t)stand_in };

	memset(cell.bitmap.rows, 0x1f, sizeof(cell.bitmap.rows));
	for (int i = 0; i < bench.canvas.cols * bench.canvas.rows; i++)
		bench.canvas.cells[i] = cell;
	show();
}

static void at_any_size_bars_and_digits_join_and_letters_do_not(void **state)
{
	for (int cols = 1; cols <= 21; cols += 1 + cols % 2) {
		for (int rows = 1; rows <= 8; rows += 1 + rows / 4) {
			int across = 128 / cols, down = 64 / rows;
			char size[32];

			snprintf(size, sizeof(size), "Size=%dx%d", cols, rows);
			set_up(modules, size, READS_STATUS);
			run_for(0);
			fill_with(CELL_BAR, '-');
			assert_int_equal(longest_line(true), cols * across);
			assert_in_range(longest_line(false), 7, down - 1);
			fill_with(CELL_BAR, '|');
			assert_int_equal(longest_line(false), rows * down);
			fill_with(CELL_BIG_DIGIT, '|');
			assert_int_equal(longest_line(true), cols * across);
			assert_int_equal(longest_line(false), rows * down);
			fill_with(CELL_ICON, '*');
			assert_in_range(longest_line(true), CELL_WIDTH, across - 1);
		}
	}
}

static void a_block_cursor_blinks_and_an_underline_stays(void **state)
{
	set_up(modules, "", READS_STATUS);
	run_for(0);
	bench.canvas.cursor = (struct canvas_cursor){ CURSOR_UNDERLINE, 19, 3 };
	show();
	assert_int_equal(longest_line(true), CELL_WIDTH);
	assert_int_equal(longest_line(false), 1);
	bench.canvas.cursor.style = CURSOR_BLOCK;
	show();
	assert_true(is_dark());
	bench.canvas.cursor_lit = true;
	show();
	assert_int_equal(longest_line(false), 15);
}

/* Wear */

static bool is_moved_by(const struct snapshot_matrix *from, const struct snapshot_matrix *to,
			int dx, int dy)
{
	for (int y = MAX(0, -dy); y < from->height - MAX(0, dy); y++)
		for (int x = MAX(0, -dx); x < from->width - MAX(0, dx); x++)
			if (snapshot_matrix_dot(from, x, y) !=
			    snapshot_matrix_dot(to, x + dx, y + dy))
				return false;
	return lit_dots(from) == lit_dots(to);
}

static void still_text_moves_a_dot_at_a_time_and_loses_none(void **state)
{
	const char *const sizes[] = { "Size=20x4", "Size=21x8", "Size=16x2", "SelfHeal=no" };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		int moves = 0;

		start_with_text(modules, sizes[i], READS_STATUS);
		run_for(SECOND);
		for (int turn = 0; turn < 6; turn++) {
			const struct snapshot_matrix before = glass();
			struct snapshot_matrix after;

			run_for(3 * MINUTE);
			after = glass();
			if (is_moved_by(&before, &after, 0, 0))
				continue;
			assert_true(is_moved_by(&before, &after, 1, 0) ||
				    is_moved_by(&before, &after, -1, 0) ||
				    is_moved_by(&before, &after, 0, 1) ||
				    is_moved_by(&before, &after, 0, -1));
			moves++;
		}
		assert_in_range(moves, 4, 6);
	}
}

static void levels_dim_it_and_sleep_turns_it_off(void **state)
{
	int contrast;

	start_with_text(modules, "", READS_STATUS);
	contrast = bench.sim.look.contrast;
	bench.canvas.brightness = 300;
	assert_in_range(show(), 1, 4);
	assert_in_range(bench.sim.look.contrast, 1, contrast / 4);
	bench.canvas.backlight = false;
	show();
	assert_true(is_right());
	for (int way = 0; way < 2; way++) {
		bench.canvas.asleep = way;
		bench.canvas.brightness = way ? BRIGHTNESS_FULL : 0;
		show();
		run_for(MINUTE);
		assert_true(is_dark());
	}
	bench.canvas.asleep = false;
	bench.canvas.backlight = true;
	sim_oled_power_on(&bench.sim); /* which no check can see while it is off */
	show();
	assert_true(is_right());
	assert_int_equal(bench.sim.look.contrast, contrast);
	assert_int_equal(status().errors, 0);
}

/* Healing */

static void glitch(void)
{
}

static void dip(void)
{
	sim_oled_power_on(&bench.sim);
}

static void unplug(void)
{
	bench.unplugged = true;
}

static void a_healthy_panel_shows_no_healing(void **state)
{
	for (size_t i = 0; i < 2 * ARRAY_SIZE(modules); i++) {
		start_with_text(&modules[i / 2], "ShiftInterval=0",
				i % 2 ? READS_STATUS : READS_REFUSED);
		bench.sim.look_changes = bench.bytes = 0;
		bench.is_watched = true;
		run_for(40 * SECOND);
		assert_in_range(bench.bytes, 400, 2500);
		assert_int_equal(bench.sim.look_changes + bench.sim.violations + status().errors,
				 0);
	}
}

static void a_glitch_between_commands_does_not_blink_it(void **state)
{
	start_with_text(modules, "", READS_STATUS);
	bench.sim.look_changes = 0;
	bench.is_watched = true;
	bench.interfere = glitch;
	run_for(5 * SECOND);
	assert_int_equal(status().recoveries, 1);
	assert_int_equal(bench.sim.look_changes, 0);
}

static void a_fault_at_any_byte_of_a_refresh_heals_at_once(void **state)
{
	void (*const faults[])(void) = { glitch, dip, unplug };

	for (size_t i = 0; i < 6 * 3; i++) {
		start_with_text(&modules[i / 6], "ShiftInterval=0\nSize=8x2",
				i % 2 ? READS_STATUS : READS_REFUSED);
		for (unsigned byte = 0; byte < 45; byte++) {
			uint8_t contrast = bench.sim.look.contrast;

			bench.interfere = faults[i % 3];
			bench.countdown = byte;
			/* A refresh is due, and no check comes first. */
			bench.clock.now += PANEL_REFRESH_INTERVAL;
			run_for(SECOND);
			assert_null(bench.interfere);
			if (bench.unplugged) {
				assert_int_equal(status().health, DISPLAY_DOWN);
				assert_false(status().confirmed);
				bench.unplugged = false;
				if (byte % 2)
					dip();
				run_for(SECOND);
			}
			assert_true(is_right());
			assert_int_equal(bench.sim.look.contrast, contrast);
			assert_int_equal(status().health, DISPLAY_UP);
		}
	}
}

static void a_dip_that_fails_no_write_heals_in_3_seconds_or_unread_in_20(void **state)
{
	struct dice dice = { 4 };

	for (size_t i = 0; i < 6; i++) {
		start_with_text(&modules[i / 2], "", i % 2 ? READS_STATUS : READS_REFUSED);
		for (int turn = 0; turn < 20; turn++) {
			run_for(dice_roll(&dice, 18000) * MILLISECOND);
			dip();
			run_for((i % 2 ? 3 : 20) * SECOND);
			assert_true(is_right());
		}
	}
}

static void a_refresh_undoes_any_stray_command(void **state)
{
	struct dice dice = { 5 };

	for (size_t i = 0; i < 3; i++) {
		start_with_text(&modules[i], "ShiftInterval=0", READS_STATUS);
		for (unsigned code = 0; code <= UINT8_MAX;
		     code += code < 0x80 ? 1 + code / 0x30 * 8 : 1) {
			const uint8_t stray[] = { 0x00, code, dice_roll(&dice, 256) };

			sim_oled_write(&bench.sim, stray, 2 + dice_roll(&dice, 2));
			bench.clock.now += PANEL_REFRESH_INTERVAL;
			run_for(3 * SECOND);
			assert_true(is_right());
		}
	}
}

static void it_is_confirmed_only_if_its_status_follows_its_switch(void **state)
{
	const int reads[] = { READS_STATUS, READS_REFUSED, 0x00, 0x43, 0xff };

	for (size_t i = 0; i < ARRAY_SIZE(reads); i++) {
		start_with_text(modules, "", reads[i]);
		run_for(MINUTE);
		assert_int_equal(status().health, DISPLAY_UP);
		assert_int_equal(status().confirmed, reads[i] == READS_STATUS);
		assert_int_equal(status().errors, 0);
	}
	start_with_text(modules, "ReadBack=no", READS_STATUS);
	assert_false(status().confirmed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_module_shows_every_frame_on_every_adapter),
		cmocka_unit_test(only_changed_columns_are_sent),
		cmocka_unit_test(every_letter_of_the_font_shows_at_once),
		cmocka_unit_test(at_any_size_bars_and_digits_join_and_letters_do_not),
		cmocka_unit_test(a_block_cursor_blinks_and_an_underline_stays),
		cmocka_unit_test(still_text_moves_a_dot_at_a_time_and_loses_none),
		cmocka_unit_test(levels_dim_it_and_sleep_turns_it_off),
		cmocka_unit_test(a_healthy_panel_shows_no_healing),
		cmocka_unit_test(a_glitch_between_commands_does_not_blink_it),
		cmocka_unit_test(a_fault_at_any_byte_of_a_refresh_heals_at_once),
		cmocka_unit_test(a_dip_that_fails_no_write_heals_in_3_seconds_or_unread_in_20),
		cmocka_unit_test(a_refresh_undoes_any_stray_command),
		cmocka_unit_test(it_is_confirmed_only_if_its_status_follows_its_switch),
	};

	return cmocka_run_group_tests(tests, NULL, tear_down);
}
