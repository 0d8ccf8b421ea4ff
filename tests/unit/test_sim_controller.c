/* test_sim_controller.c - the simulated controller against its datasheets, and its complaints. */
#include "base/macros.h"
#include "drivers/sim/controller.h"
#include "tests/unit/unit.h"

#define INSTRUCTION false
#define DATA	    true

/* Longer than anything takes. */
#define PAUSE (10 * MILLISECOND)

static struct sim_controller chip;
static struct sim_pins pins;
static nsec_t now;

#define assert_violations(...)                                                                     \
	assert_memory_equal(&chip.violations, (&(struct sim_violations){ __VA_ARGS__ }),           \
			    sizeof(chip.violations))

/* Applies `pins` after a delay. */
static void after(nsec_t delay)
{
	now += delay;
	sim_controller_drive(&chip, now, pins);
}

static void set_enable(nsec_t delay, bool level)
{
	pins.enable = level;
	after(delay);
}

/* One leisurely pulse, whose E rises 2 us from now. Returns what the controller put out. */
static uint8_t pulse(bool rs, bool rw, uint8_t data)
{
	uint8_t output;

	pins = (struct sim_pins){ .rs = rs, .rw = rw, .data = data };
	after(MICROSECOND);
	set_enable(MICROSECOND, true);
	output = sim_controller_sample(&chip, now + MICROSECOND);
	set_enable(MICROSECOND, false);
	return output;
}

static void send_at_once(bool rs, uint8_t byte)
{
	bool in_nibbles = !chip.modes.eight_bit;

	pulse(rs, false, byte);
	if (in_nibbles)
		pulse(rs, false, byte << 4);
}

static void send(bool rs, uint8_t byte)
{
	send_at_once(rs, byte);
	now += PAUSE;
}

static void send_nibbles(const char *hex)
{
	for (; *hex; hex++) {
		pulse(INSTRUCTION, false, (*hex <= '9' ? *hex - '0' : *hex - 'a' + 10) << 4 | 0x0f);
		now += PAUSE;
	}
}

static void send_text(const char *text)
{
	while (*text)
		send(DATA, *text++);
}

static uint8_t receive(bool rs)
{
	uint8_t byte = pulse(rs, true, 0xff);

	if (!chip.modes.eight_bit)
		byte |= pulse(rs, true, 0xff) >> 4;
	return byte;
}

static void power(enum sim_part part)
{
	chip = (struct sim_controller){ part, SIM_SLOWEST_KHZ };
	pins = (struct sim_pins){ 0 };
	now = 0;
	sim_controller_power_on(&chip, now, pins);
}

/* Four bits, two lines, display on. */
static void start(enum sim_part part)
{
	power(part);
	now += SECOND;
	send_nibbles("3332280c");
}

static int start_hd44780(void **state)
{
	start(SIM_HD44780);
	return 0;
}

static void power_on_gives_the_reset_state_and_a_long_wait(void **state)
{
	power(SIM_HD44780);
	assert_memory_equal(&chip.modes, (&(struct sim_modes){ .eight_bit = 1, .increment = 1 }),
			    sizeof(chip.modes));
	now = 39 * MILLISECOND;
	assert_int_equal(receive(INSTRUCTION), 0x80);
	send(DATA, 'x');
	assert_int_equal(chip.ddram[0], ' ');
	assert_violations(.busy = 1);
	assert_int_equal(receive(INSTRUCTION), 0x00);
}

static void the_first_two_steps_of_initialisation_are_slow(void **state)
{
	static const nsec_t waits[] = { 4100 * MICROSECOND, 100 * MICROSECOND, 52578 };

	power(SIM_HD44780);
	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		now += SECOND;
		send_at_once(INSTRUCTION, 0x30);
		assert_int_equal(chip.busy_until - now, waits[i]);
	}
}

static void a_controller_that_has_taken_nibbles_is_past_those_steps(void **state)
{
	power(SIM_HD44780);
	now += SECOND;
	send_nibbles("2");
	send_at_once(INSTRUCTION, 0x33);
	assert_true(chip.modes.eight_bit);
	assert_int_equal(chip.busy_until - now, 52578);
}

static void three_threes_reach_eight_bits_from_any_phase(void **state)
{
	static const char *const before[] = { "", "33", "0", "1", "2", "3", "4", "8", "f" };

	for (size_t i = 0; i < ARRAY_SIZE(before); i++) {
		start(SIM_HD44780);
		send_nibbles(before[i]);
		send_nibbles("333");
		assert_true(chip.modes.eight_bit);
		assert_int_equal(chip.counts.clears, 0);
	}
}

static void bytes_arrive_whole_or_in_nibbles(void **state)
{
	send_text("four");
	send(INSTRUCTION, 0x38);
	send_text("eight");
	assert_memory_equal(chip.ddram, "foureight ", 10);
	assert_violations(0);
}

static void the_address_follows_the_lines_in_both_directions(void **state)
{
	static const struct {
		const char *mode;
		uint8_t from, to;
	} steps[] = {
		{ "", 0x05, 0x06 },	  { "", 0x27, 0x40 },	    { "", 0x67, 0x00 },
		{ "333220", 0x27, 0x28 }, { "333220", 0x4f, 0x00 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		start(SIM_HD44780);
		send_nibbles(steps[i].mode);
		send(INSTRUCTION, 0x80 | steps[i].from);
		send(DATA, 'x');
		assert_int_equal(receive(INSTRUCTION), steps[i].to);
		send(INSTRUCTION, 0x04);
		send(DATA, 'y');
		assert_int_equal(receive(INSTRUCTION), steps[i].from);
		assert_violations(0);
	}
}

static void clear_and_home_undo_what_the_sheet_says(void **state)
{
	send(INSTRUCTION, 0x05);
	send_text("ab");
	assert_int_equal(sim_controller_shown_address(&chip, 0), 0x26);
	send(INSTRUCTION, 0x02);
	assert_int_equal(sim_controller_shown_address(&chip, 0), 0);
	assert_int_equal(chip.ddram[0], 'a');
	assert_false(chip.modes.increment);

	send_text("c");
	send(INSTRUCTION, 0x01);
	assert_int_equal(chip.ddram[0], ' ');
	assert_int_equal(chip.address + chip.modes.shift, 0);
	assert_true(chip.modes.increment && chip.modes.shift_on_write);
	assert_int_equal(chip.counts.clears, 1);
}

static void a_shift_turns_each_line_within_itself(void **state)
{
	send(INSTRUCTION, 0x18);
	assert_int_equal(chip.address, 0);
	assert_int_equal(sim_controller_shown_address(&chip, 0x00), 0x01);
	assert_int_equal(sim_controller_shown_address(&chip, 0x27), 0x00);
	assert_int_equal(sim_controller_shown_address(&chip, 0x67), 0x40);
	send(INSTRUCTION, 0x1c);
	send(INSTRUCTION, 0x14);
	assert_int_equal(chip.address, 1);
	assert_int_equal(sim_controller_shown_address(&chip, 0x00), 0x00);
}

static void cgram_wraps_and_never_shifts_the_display(void **state)
{
	send(INSTRUCTION, 0x07);
	send(INSTRUCTION, 0x7f);
	send_text("\x15\x0a");
	assert_int_equal(chip.cgram[63], 0x15);
	assert_int_equal(chip.cgram[0], 0x0a);
	assert_int_equal(chip.modes.shift, 0);
	assert_int_equal(chip.counts.cgram_writes, 2);
	assert_int_equal(chip.counts.ddram_writes, 0);
}

static void display_control_keeps_ram_and_counts_blankings(void **state)
{
	send_text("a");
	send(INSTRUCTION, 0x0b);
	send(INSTRUCTION, 0x0b);
	assert_true(!chip.modes.display_on && chip.modes.underline && chip.modes.blink);
	assert_int_equal(chip.ddram[0], 'a');
	assert_int_equal(chip.counts.blankings, 1);
}

static void lines_and_font_change_only_along_with_the_bus_width(void **state)
{
	send(INSTRUCTION, 0x24);
	assert_true(chip.modes.two_lines && !chip.modes.tall_font);
	send_nibbles("333224");
	assert_true(!chip.modes.two_lines && chip.modes.tall_font);
	assert_int_equal(sim_controller_shown_address(&chip, 0x40), -1);
}

static void a_ram_read_needs_an_address_first(void **state)
{
	send_text("abc");
	send(INSTRUCTION, 0x80);
	assert_int_equal(receive(DATA), 'a');
	now += PAUSE;
	assert_int_equal(receive(DATA), 'b');
	now += PAUSE;
	send(INSTRUCTION, 0x80);
	send_text("X");
	assert_int_not_equal(receive(DATA), 'b');
	assert_violations(0);
}

static void the_address_settles_after_the_busy_flag_clears(void **state)
{
	send(INSTRUCTION, 0x38);
	send_at_once(DATA, 'a');
	assert_int_equal(receive(INSTRUCTION), 0x80);
	now = chip.busy_until;
	assert_int_equal(receive(INSTRUCTION), 0x00);
	now = chip.busy_until + 5 * MICROSECOND;
	assert_int_equal(receive(INSTRUCTION), 0x01);
	assert_violations(0);
}

static void half_a_read_loses_the_phase(void **state)
{
	send(INSTRUCTION, 0x80 | 0x12);
	pulse(INSTRUCTION, true, 0xff);
	assert_int_equal(receive(INSTRUCTION), 0x21);
}

static void each_part_is_busy_for_its_slowest_time(void **state)
{
	static const struct {
		enum sim_part part;
		int instruction, data, clear; /* microseconds, rounded up */
	} parts[] = {
		{ SIM_HD44780, 53, 53, 2160 }, { SIM_KS0066, 56, 62, 2175 },
		{ SIM_SPLC780, 54, 54, 2160 }, { SIM_ST7066, 56, 62, 2175 },
		{ SIM_WS0010, 0, 0, 6200 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		start(parts[i].part);
		send(INSTRUCTION, 0x80);
		assert_int_equal(howmany(chip.busy_until - now + PAUSE, 1000),
				 parts[i].instruction);
		send(DATA, 'x');
		assert_int_equal(howmany(chip.busy_until - now + PAUSE, 1000), parts[i].data);
		send(INSTRUCTION, 0x01);
		assert_int_equal(howmany(chip.busy_until - now + PAUSE, 1000), parts[i].clear);
	}
}

static void a_write_is_refused_until_the_busy_time_is_over(void **state)
{
	send(INSTRUCTION, 0x38);
	send_at_once(DATA, 'a');
	now = chip.busy_until - 2 * MICROSECOND;
	send_at_once(DATA, 'b');
	assert_violations(0);
	now = chip.busy_until - 2 * MICROSECOND - 1;
	send_at_once(DATA, 'c');
	assert_violations(.busy = 1);
	assert_memory_equal(chip.ddram, "ab ", 3);
}

/* The spans of one write, in nanoseconds. */
enum {
	CONTROL_SETUP,
	DATA_SETUP,
	ENABLE_HIGH,
	DATA_HOLD,
	CONTROL_HOLD,
	CYCLE,
	SPANS
};

static void timed_write(const nsec_t span[SPANS])
{
	nsec_t rise;

	start(SIM_HD44780);
	pins.rs = true;
	after(0);
	set_enable(span[CONTROL_SETUP], true);
	rise = now;
	pins.data = 0x40;
	after(span[ENABLE_HIGH] - span[DATA_SETUP]);
	set_enable(span[DATA_SETUP], false);
	pins.data = 0x10;
	after(span[DATA_HOLD]);
	pins.rs = false;
	after(span[CONTROL_HOLD] - span[DATA_HOLD]);
	set_enable(rise + span[CYCLE] - now, true);
}

static void each_bus_timing_is_held_to_the_nanosecond(void **state)
{
	static const struct sim_violations expected[SPANS] = {
		[CONTROL_SETUP] = { .setup = 1 }, [DATA_SETUP] = { .setup = 1 },
		[ENABLE_HIGH] = { .pulse = 1 },	  [DATA_HOLD] = { .hold = 1 },
		[CONTROL_HOLD] = { .hold = 1 },	  [CYCLE] = { .pulse = 1 },
	};
	nsec_t least[SPANS] = { 60, 195, 450, 10, 20, 1000 };

	timed_write(least);
	assert_violations(0);
	for (int i = 0; i < SPANS; i++) {
		least[i]--;
		timed_write(least);
		assert_memory_equal(&chip.violations, &expected[i], sizeof(expected[i]));
		assert_int_equal(sim_violations_total(&chip.violations), 1);
		least[i]++;
	}
}

static void only_data_may_change_with_an_edge_and_only_with_the_rise(void **state)
{
	pins.data = 0x80;
	set_enable(0, true);
	set_enable(MICROSECOND, false);
	assert_violations(0);

	pins.rs = true;
	set_enable(MICROSECOND, true);
	assert_violations(.setup = 1);
	pins.data = 0x10;
	set_enable(MICROSECOND, false);
	assert_violations(.setup = 1, .hold = 1);
	assert_int_equal(chip.ddram[0], 0x88);
}

static void control_lines_must_stay_while_enable_is_high(void **state)
{
	set_enable(0, true);
	pins.rw = true;
	after(MICROSECOND);
	assert_violations(.hold = 1);
}

static void data_is_valid_only_after_the_read_delay(void **state)
{
	pins.rw = true;
	after(0);
	set_enable(MICROSECOND, true);
	sim_controller_sample(&chip, now + 360);
	assert_violations(0);
	sim_controller_sample(&chip, now + 359);
	assert_violations(.early_read = 1);
}

static void ram_between_the_lines_does_not_exist(void **state)
{
	send(INSTRUCTION, 0x80 | 0x28);
	assert_violations(0);
	send(DATA, 'x');
	receive(DATA);
	assert_violations(.undefined = 2);
}

static void a_ks0073_has_four_lines_behind_its_extended_registers(void **state)
{
	start(SIM_KS0073);
	assert_int_equal(sim_controller_shown_address(&chip, 0x33), -1);
	send_nibbles("2c0928");
	assert_true(chip.modes.four_lines && chip.modes.display_on && !chip.modes.extended);
	send(INSTRUCTION, 0x80 | 0x13);
	send_text("ab");
	assert_int_equal(chip.ddram[0x20], 'b');
	assert_int_equal(sim_controller_shown_address(&chip, 0x33), 0x33);
}

static void a_ws0010_resyncs_on_zeros_whatever_came_before(void **state)
{
	static const char *const before[] = { "", "8", "80", "800", "3", "33", "2" };

	for (size_t i = 0; i < ARRAY_SIZE(before); i++) {
		start(SIM_WS0010);
		send_nibbles(before[i]);
		send_nibbles("0000022a");
		assert_true(!chip.modes.eight_bit && !chip.interface.second_half);
		assert_int_equal(chip.modes.font_bank, 2);
		assert_violations(0);
	}
}

static void a_ws0010_has_modes_and_prohibitions_of_its_own(void **state)
{
	start(SIM_WS0010);
	send(INSTRUCTION, 0x1b);
	assert_true(chip.modes.graphic && chip.modes.power_off);
	assert_int_equal(sim_controller_shown_address(&chip, 0), -1);
	send(INSTRUCTION, 0x17);
	assert_false(chip.modes.graphic || chip.modes.power_off);
	send(INSTRUCTION, 0x03);
	send(INSTRUCTION, 0x29);
	assert_violations(.undefined = 2);
}

static void a_ws0010_has_lines_of_64_cells(void **state)
{
	start(SIM_WS0010);
	send(INSTRUCTION, 0x80 | 0x27);
	send_text("ab");
	assert_int_equal(chip.ddram[0x28], 'b');
	send(INSTRUCTION, 0x1c);
	assert_int_equal(sim_controller_shown_address(&chip, 0x40), 0x7f);
	assert_violations(0);
}

static void a_pt6314_dims_by_function_set(void **state)
{
	start(SIM_PT6314);
	send(INSTRUCTION, 0x2b);
	assert_int_equal(chip.modes.dimming, 3);
}

#define TEST(name) cmocka_unit_test_setup(name, start_hd44780)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(power_on_gives_the_reset_state_and_a_long_wait),
		TEST(the_first_two_steps_of_initialisation_are_slow),
		TEST(a_controller_that_has_taken_nibbles_is_past_those_steps),
		TEST(three_threes_reach_eight_bits_from_any_phase),
		TEST(bytes_arrive_whole_or_in_nibbles),
		TEST(the_address_follows_the_lines_in_both_directions),
		TEST(clear_and_home_undo_what_the_sheet_says),
		TEST(a_shift_turns_each_line_within_itself),
		TEST(cgram_wraps_and_never_shifts_the_display),
		TEST(display_control_keeps_ram_and_counts_blankings),
		TEST(lines_and_font_change_only_along_with_the_bus_width),
		TEST(a_ram_read_needs_an_address_first),
		TEST(the_address_settles_after_the_busy_flag_clears),
		TEST(half_a_read_loses_the_phase),
		TEST(each_part_is_busy_for_its_slowest_time),
		TEST(a_write_is_refused_until_the_busy_time_is_over),
		TEST(each_bus_timing_is_held_to_the_nanosecond),
		TEST(only_data_may_change_with_an_edge_and_only_with_the_rise),
		TEST(control_lines_must_stay_while_enable_is_high),
		TEST(data_is_valid_only_after_the_read_delay),
		TEST(ram_between_the_lines_does_not_exist),
		TEST(a_ks0073_has_four_lines_behind_its_extended_registers),
		TEST(a_ws0010_resyncs_on_zeros_whatever_came_before),
		TEST(a_ws0010_has_modes_and_prohibitions_of_its_own),
		TEST(a_ws0010_has_lines_of_64_cells),
		TEST(a_pt6314_dims_by_function_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
