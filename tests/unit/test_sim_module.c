/* test_sim_module.c - simulated wirings, cells and expanders, and the faults that tests inject. */
#include <string.h>

#include "base/macros.h"
#include "drivers/charset/rom.h"
#include "tests/rigs/faults.h"
#include "tests/unit/unit.h"

/* The common backpack. */
#define RS    0x01
#define RW    0x02
#define E1    0x04
#define LIGHT 0x08
/* A 40x4 takes RW's line for its second controller. */
#define E2 RW

#define BUS_HZ 100000

static struct sim_expander board;
static struct sim_module *const module = &board.module;
static nsec_t now;

#define WRITE(...) write_bytes((uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))

static void write_bytes(const uint8_t *bytes, size_t length)
{
	now = sim_expander_write(&board, now, BUS_HZ, bytes, length);
}

static uint8_t read_byte(void)
{
	uint8_t byte;

	now = sim_expander_read(&board, now, BUS_HZ, &byte, 1);
	return byte;
}

static void build(enum sim_expander_part part, struct sim_geometry geometry,
		  struct sim_wiring wiring)
{
	struct sim_module fresh;

	sim_module_init(&fresh, 0, SIM_HD44780, geometry, wiring);
	sim_expander_init(&board, 0, part, &fresh);
	now = SECOND;
}

static struct sim_wiring common_wiring(void)
{
	return sim_wiring(0, 1, 2, 3, 4);
}

static void build_common(enum sim_expander_part part)
{
	build(part, sim_geometry(SIM_HD44780, 20, 4), common_wiring());
}

static void send_nibble(uint8_t enable, uint8_t rs, uint8_t nibble)
{
	uint8_t port = nibble << 4 | LIGHT | rs;

	WRITE(port, port | enable, port);
	now += 5 * MILLISECOND;
}

static void send(uint8_t enable, uint8_t rs, uint8_t byte)
{
	send_nibble(enable, rs, byte >> 4);
	send_nibble(enable, rs, byte & 0x0f);
}

static void initialise(uint8_t enables, uint8_t function)
{
	WRITE(0xff & ~enables);
	for (int i = 0; i < 4; i++)
		send_nibble(enables, 0, i < 3 ? 3 : 2);
	send(enables, 0, function);
	send(enables, 0, 0x0c);
}

static void start_common(void)
{
	build_common(SIM_PCF8574);
	initialise(E1, 0x28);
}

static unsigned violations(void)
{
	struct sim_violations all = sim_module_violations(module);

	return sim_violations_total(&all);
}

static void each_geometry_shows_its_addresses(void **state)
{
	static const struct {
		int cols, rows;
		bool split;
		uint8_t function, last_cells[SIM_MAX_ROWS];
	} sizes[] = {
		{ 8, 1, false, 0x20, { 0x07 } },
		{ 16, 1, false, 0x20, { 0x0f } },
		{ 16, 1, true, 0x28, { 0x47 } },
		{ 12, 2, false, 0x28, { 0x0b, 0x4b } },
		{ 40, 2, false, 0x28, { 0x27, 0x67 } },
		{ 16, 4, false, 0x28, { 0x0f, 0x4f, 0x1f, 0x5f } },
		{ 20, 4, false, 0x28, { 0x13, 0x53, 0x27, 0x67 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct sim_geometry geometry =
			sim_geometry(SIM_HD44780, sizes[i].cols, sizes[i].rows);

		geometry.split = sizes[i].split;
		build(SIM_PCF8574, geometry, common_wiring());
		initialise(E1, sizes[i].function);
		for (int row = 0; row < geometry.rows; row++) {
			send(E1, 0, 0x80 | sizes[i].last_cells[row]);
			send(E1, RS, 'a' + row);
			assert_int_equal(sim_module_code(module, geometry.cols - 1, row),
					 'a' + row);
		}
		assert_int_equal(violations(), 0);
	}
}

static void a_40x4_has_two_controllers(void **state)
{
	struct sim_wiring wiring = sim_wiring(0, SIM_UNWIRED, 2, 3, 4);

	wiring.enable[1] = 1;
	build(SIM_PCF8574, sim_geometry(SIM_HD44780, 40, 4), wiring);
	initialise(E1 | E2, 0x28);
	send(E1, RS, 'a');
	send(E2, RS, 'b');
	assert_int_equal(sim_module_code(module, 0, 0), 'a');
	assert_int_equal(sim_module_code(module, 0, 2), 'b');
	assert_int_equal(sim_module_counts(module).ddram_writes, 2);
	assert_int_equal(violations(), 0);
}

static void panel_shows_rom_glyphs_cursor_and_light(void **state)
{
	static const struct canvas_bitmap stairs = { { 1, 2, 3, 4, 5, 6, 7, 8 } };
	struct ini *file = ini_parse("test", "", 0, INI_SETTINGS);
	struct rom *rom = rom_new("hd44780_default", file, 0);
	struct display_snapshot snapshot;

	start_common();
	send(E1, 0, 0x48);
	for (int row = 0; row < CELL_HEIGHT; row++)
		send(E1, RS, 0xe0 | stairs.rows[row]);
	send(E1, 0, 0xc0);
	send(E1, RS, 0xe1);
	send(E1, RS, 0x09);
	send(E1, 0, 0x0e);

	sim_module_snapshot(module, rom, &snapshot);
	assert_true(snapshot.display_on && snapshot.backlight);
	assert_int_equal(snapshot.cells[20].code_point, 0xe4); /* ä */
	assert_true(bitmap_equal(&snapshot.cells[21].dots, &stairs));
	assert_memory_equal(&snapshot.cursor, (&(struct canvas_cursor){ CURSOR_UNDERLINE, 2, 1 }),
			    sizeof(snapshot.cursor));

	send(E1, 0, 0x0a);
	WRITE(0);
	sim_module_snapshot(module, rom, &snapshot);
	assert_false(snapshot.display_on || snapshot.backlight ||
		     snapshot.cursor.style != CURSOR_OFF);
	rom_free(rom);
	ini_free(file);
}

static void a_transfer_takes_nine_bit_times_a_byte_and_two_more(void **state)
{
	build_common(SIM_PCF8574);
	WRITE(0xfb, 0xfb, 0xfb);
	assert_int_equal(now - SECOND, 380 * MICROSECOND);
}

static void a_fast_bus_needs_padding(void **state)
{
	static const uint8_t two_letters[] = {
		0x41, 0x45, 0x41, 0x15, 0x11, 0x45, 0x41, 0x25, 0x21
	};

	start_common();
	now = sim_expander_write(&board, now, 100000, two_letters, sizeof(two_letters)) + SECOND;
	assert_int_equal(sim_module_code(module, 1, 0), 'B');
	assert_int_equal(violations(), 0);
	sim_expander_write(&board, now, 400000, two_letters, sizeof(two_letters));
	assert_int_equal(sim_module_violations(module).busy, 1);
}

static void a_pcf8574_reads_the_panel_through_its_pull_ups(void **state)
{
	start_common();
	send(E1, 0, 0x80 | 0x53);
	WRITE(0xf0 | RW, 0xf0 | RW | E1);
	assert_int_equal(read_byte(), 0x50 | RW | E1);
	WRITE(0xf0 | RW, 0xf0 | RW | E1);
	assert_int_equal(read_byte(), 0x30 | RW | E1);
	assert_int_equal(violations(), 0);

	WRITE(0x70 | RW | E1);
	assert_int_equal(sim_module_violations(module).contention, 1);
}

static void with_rw_grounded_a_read_is_a_write(void **state)
{
	build(SIM_PCF8574, sim_geometry(SIM_HD44780, 20, 4), sim_wiring(0, SIM_UNWIRED, 2, 3, 4));
	initialise(E1, 0x28);
	WRITE(0xf0 | RW, 0xf0 | RW | E1);
	assert_int_equal(read_byte(), 0xf0 | RW | E1);
	WRITE(0xf0 | RW, 0xf0 | RW | E1, 0xf0 | RW);
	assert_int_equal(module->controllers[0].address, 0x7f);
}

static void the_backlight_line_gives_its_polarity_away(void **state)
{
	for (int kind = 0; kind < 4; kind++) {
		struct sim_wiring wiring = common_wiring();

		wiring.light_active_low = kind & 1;
		wiring.light_misreads = kind & 2;
		build(SIM_PCF8574, sim_geometry(SIM_HD44780, 20, 4), wiring);
		assert_int_equal(sim_module_lit(module), !wiring.light_active_low);
		assert_int_equal(read_byte() & LIGHT, kind == 1 || kind == 2 ? LIGHT : 0);
	}
}

static void a_pca9554_drives_only_its_outputs_and_keeps_its_pointer(void **state)
{
	build_common(SIM_PCA9554);
	WRITE(0x01, 0x00);
	assert_int_equal(module->lines.driven, 0);
	WRITE(0x03, 0xf0);
	WRITE(0x01, 0x01, 0x09);
	assert_int_equal(module->lines.driven, 0x0f);
	WRITE(0x00, 0x00);
	assert_int_equal(read_byte(), 0xf9);
	WRITE(0x02, 0x11);
	WRITE(0x00);
	assert_int_equal(read_byte(), 0xe9);
}

static void an_mcp23008_advances_its_pointer_unless_told_not_to(void **state)
{
	build_common(SIM_MCP23008);
	WRITE(0x09, 0x01, 0x08, 0x00); /* GPIO, OLAT, and round to IODIR */
	assert_int_equal(module->lines.driven, 0xff);
	assert_int_equal(module->lines.high, 0x08);
	WRITE(0x05, 0x20);
	WRITE(0x09, 0x10, 0x20, 0x30);
	assert_int_equal(module->lines.driven, 0xff);
	assert_int_equal(module->lines.high, 0x30);
}

static void an_mcp23017_alternates_ports_until_they_are_banked(void **state)
{
	build_common(SIM_MCP23017);
	WRITE(0x00, 0x00, 0x00);
	WRITE(0x0a, 0x20);
	WRITE(0x13, 0x11, 0x20, 0x33);
	assert_int_equal(module->lines.high, 0x3320);
	WRITE(0x0a, 0xa0);
	WRITE(0x19, 0x44, 0x55);
	assert_int_equal(module->lines.high, 0x5520);
	WRITE(0x05, 0x00);
	WRITE(0x15);
	assert_int_equal(read_byte(), 0x55);
}

static void a_plate_key_reads_low_against_its_pull_up(void **state)
{
	build(SIM_MCP23017, sim_geometry(SIM_HD44780, 16, 2), sim_wiring(15, 14, 13, 6, 9));
	WRITE(0x0c, 0x1f);
	board.grounded = 0x04;
	WRITE(0x12);
	assert_int_equal(read_byte(), 0x1b);
}

static bool same_state(const struct sim_controller *a, const struct sim_controller *b)
{
	return a->interface.second_half == b->interface.second_half &&
	       memcmp(&a->modes, &b->modes, sizeof(a->modes)) == 0 &&
	       memcmp(a->ddram, b->ddram, sizeof(a->ddram)) == 0 &&
	       memcmp(a->cgram, b->cgram, sizeof(a->cgram)) == 0;
}

static void every_fault_shows_and_counts_no_violation(void **state)
{
	for (uint32_t chance = 0; chance < 50 * FAULTS; chance++) {
		struct sim_controller before;

		start_common();
		before = module->controllers[0];
		fault_expander(&board, now, chance % FAULTS, chance);
		if (same_state(&before, &module->controllers[0]))
			fail_msg("%s %u did nothing", fault_names[chance % FAULTS], chance);
		assert_int_equal(violations(), 0);
	}
}

static void a_slipped_nibble_garbles_what_follows(void **state)
{
	start_common();
	send(E1, RS, 0x41);
	fault_expander(&board, now, FAULT_SLIPPED_NIBBLE, 0);
	send(E1, RS, 0x42);
	send(E1, RS, 0x53);
	assert_memory_equal(module->controllers[0].ddram, "\x41\x14\x25 ", 4);
}

static void only_a_replug_resets_the_expander(void **state)
{
	build_common(SIM_MCP23008);
	WRITE(0x00, 0x00);
	fault_expander(&board, now, FAULT_POWER_DIP, 0);
	assert_int_equal(module->lines.driven, 0xff);
	fault_expander(&board, now, FAULT_REPLUG, 0);
	assert_int_equal(module->lines.driven, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_geometry_shows_its_addresses),
		cmocka_unit_test(a_40x4_has_two_controllers),
		cmocka_unit_test(panel_shows_rom_glyphs_cursor_and_light),
		cmocka_unit_test(a_transfer_takes_nine_bit_times_a_byte_and_two_more),
		cmocka_unit_test(a_fast_bus_needs_padding),
		cmocka_unit_test(a_pcf8574_reads_the_panel_through_its_pull_ups),
		cmocka_unit_test(with_rw_grounded_a_read_is_a_write),
		cmocka_unit_test(the_backlight_line_gives_its_polarity_away),
		cmocka_unit_test(a_pca9554_drives_only_its_outputs_and_keeps_its_pointer),
		cmocka_unit_test(an_mcp23008_advances_its_pointer_unless_told_not_to),
		cmocka_unit_test(an_mcp23017_alternates_ports_until_they_are_banked),
		cmocka_unit_test(a_plate_key_reads_low_against_its_pull_up),
		cmocka_unit_test(every_fault_shows_and_counts_no_violation),
		cmocka_unit_test(a_slipped_nibble_garbles_what_follows),
		cmocka_unit_test(only_a_replug_resets_the_expander),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
