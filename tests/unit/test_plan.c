/* test_plan.c - plans are as cheap as an exhaustive search finds, and cost that on the bus. */
#include <limits.h>
#include <string.h>

#include "drivers/hd44780/plan.h"
#include "drivers/panel/writer.h"
#include "tests/unit/testbed.h"

#define MAX_STALE 5

/* The datasheets' counter, stated apart from ram.c. Returns 0 where they promise nothing. */
static int next_by_datasheet(enum ddram_lines lines, int at)
{
	static const uint8_t leaps[][2][2] = {
		[DDRAM_ONE_LINE] = { { 0xcf, 0x80 } },
		[DDRAM_TWO_LINES] = { { 0xa7, 0xc0 }, { 0xe7, 0x80 } },
		[DDRAM_UNBROKEN] = { { 0xff, 0x80 } },
	};

	for (int i = 0; i < 2; i++)
		if (leaps[lines][i][0] == at)
			return leaps[lines][i][1];
	return at == 0x7f ? 0 : at + 1;
}

static unsigned price(const struct link_costs *costs, bool is_first, bool changes_rs)
{
	return costs->word + MAX(is_first ? 0 : costs->pause, changes_rs ? costs->rs_change : 0);
}

struct plan_case {
	struct plan_rules rules;
	struct ram_shadow shadow;
	struct ram wanted;
	uint8_t places[RAM_LOCATIONS]; /* every location of the memory in question */
	unsigned place_count;
	unsigned bit_of[RAM_LOCATIONS]; /* of a stale location; else 0 */
	unsigned all_bits;
};

/* The least cost of reaching each state: what has been written, the counter, and RS. */
static unsigned least[1 << MAX_STALE][RAM_LOCATIONS][2];

static bool lower(unsigned *cost, unsigned other)
{
	bool is_lower = other < *cost;

	*cost = MIN(*cost, other);
	return is_lower;
}

/* Tries every data write that can follow the states with these bits. */
static bool try_data(const struct plan_case *problem, unsigned written, unsigned *cheapest_address)
{
	bool improved = false;

	for (unsigned i = 0; i <= problem->place_count; i++) {
		int at = problem->places[i]; /* the one past the end is nowhere */

		for (int rs = 0; rs < 2; rs++) {
			unsigned cost = least[written][at][rs];

			if (cost == UINT_MAX)
				continue;
			improved |= lower(cheapest_address,
					  cost + price(&problem->rules.costs, !cost, rs));
			if (at)
				improved |= lower(
					&least[written | problem->bit_of[at]]
					      [next_by_datasheet(problem->rules.lines, at)][true],
					cost + price(&problem->rules.costs, !cost, !rs));
		}
	}
	return improved;
}

/* Considers every sequence of addresses and data, however long or silly. */
static unsigned search(const struct plan_case *problem)
{
	unsigned best = UINT_MAX;

	memset(least, 0xff, sizeof(least));
	least[0][problem->shadow.counter][problem->rules.rs] = 0;
	for (unsigned written = 0; written < problem->all_bits; written++) {
		unsigned address = UINT_MAX;

		while (try_data(problem, written, &address))
			for (unsigned i = 0; i < problem->place_count; i++)
				if (!problem->rules.avoids_low_nibble_2 ||
				    problem->places[i] % 16 != 2)
					lower(&least[written][problem->places[i]][false], address);
	}
	for (int at = 0; at < RAM_LOCATIONS; at++)
		lower(&best, least[problem->all_bits][at][true]);
	return best;
}

/* The stale places and the counter lie close together, where the choices are hard. */
static void make_case(struct plan_case *problem, struct dice *dice)
{
	static const struct link_costs costs[] = {
		{ 4, .rs_change = 1 },	{ 4, .rs_change = 1, 1 }, { 4, .rs_change = 1, 3 },
		{ 70, .rs_change = 1 }, { 2, .rs_change = 3, 1 },
	};
	int first = dice_roll(dice, 4) ? RAM_DDRAM : RAM_CGRAM;
	unsigned origin;

	*problem = (struct plan_case){ .rules = { dice_roll(dice, 3),
						  costs[dice_roll(dice, ARRAY_SIZE(costs))],
						  dice_roll(dice, 2), dice_roll(dice, 2) } };
	for (int at = first; at && (at != first || !problem->place_count);
	     at = next_by_datasheet(problem->rules.lines, at))
		problem->places[problem->place_count++] = (uint8_t)at;
	ram_fill(&problem->shadow.ram, 0, 'a');
	ram_fill(&problem->wanted, 0, RAM_ANY);

	origin = dice_roll(dice, problem->place_count);
	for (unsigned count = 1 + dice_roll(dice, MAX_STALE); count--;) {
		uint8_t at = problem->places[(origin + dice_roll(dice, 12)) % problem->place_count];

		problem->wanted.at[at] = 'b';
		if (!problem->bit_of[at])
			problem->bit_of[at] = problem->all_bits + 1;
		problem->all_bits |= problem->bit_of[at];
	}
	if (dice_roll(dice, 5))
		problem->shadow.counter =
			problem->places[(origin + dice_roll(dice, 12)) % problem->place_count];
}

/* Carries the plan out, holding it to its contract, and returns its cost. */
static unsigned replay_plan(const struct plan_case *problem, const struct plan *plan)
{
	unsigned cost = 0, written = 0;
	int at = problem->shadow.counter;
	bool rs = problem->rules.rs;

	for (size_t i = 0; i < plan->count; i++) {
		struct ram_step step = plan->steps[i];

		cost += price(&problem->rules.costs, i == 0, step.is_data != rs);
		rs = step.is_data;
		if (step.is_data) {
			assert_non_null(memchr(problem->places, at, problem->place_count));
			assert_int_equal(step.value, problem->bit_of[at] ? 'b' : 'a');
			written |= problem->bit_of[at];
			at = next_by_datasheet(problem->rules.lines, at);
		} else {
			assert_false(problem->rules.avoids_low_nibble_2 && step.value % 16 == 2);
			at = step.value;
		}
	}
	assert_int_equal(written, problem->all_bits);
	return cost;
}

static void no_search_finds_a_cheaper_plan(void **state)
{
	struct dice dice = { 1 };

	for (int round = 0; round < 3000; round++) {
		struct plan_case problem;
		struct plan plan;

		make_case(&problem, &dice);
		plan_update(&plan, &problem.rules, &problem.shadow, &problem.wanted, RAM_NOWHERE);
		assert_int_equal(replay_plan(&problem, &plan), search(&problem));
	}
}

static void plans_replay_on_every_size(void **state)
{
	struct dice dice = { 2 };

	for (int rows = 1; rows <= GEOMETRY_MAX_ROWS; rows++) {
		for (int cols = 1; cols <= CANVAS_MAX_COLS; cols++) {
			struct testbed *testbed;

			/* No such panel is made, and the simulation has one controller for it. */
			if (rows == 3 && cols > 20 && cols * rows <= 80)
				continue;
			testbed = testbed_new(board_pi(cols, rows), PI_HEADER "Size=%dx%d", cols,
					      rows);
			testbed_run(testbed, 0);
			for (int frame = 0; frame < 10; frame++) {
				testbed_scribble(testbed, &dice, dice_roll(&dice, cols * rows + 1));
				testbed_show(testbed);
				testbed_assert_right(testbed);
			}
			testbed_free(testbed);
		}
	}
}

static struct testbed *started(struct board board, const char *keys)
{
	struct testbed *testbed = testbed_new(board, "%s", keys);

	testbed_run(testbed, 100 * MILLISECOND);
	return testbed;
}

static struct traffic show_text(struct testbed *testbed, int col, int row, const char *text)
{
	struct traffic traffic;

	for (; *text; text++, col++)
		if (*text != '_')
			canvas_put(&testbed->canvas, col, row, cell_character((uint8_t)*text));
	traffic = testbed_show(testbed);
	testbed_assert_right(testbed);
	testbed_run(testbed, MILLISECOND);
	return traffic;
}

static struct traffic fill(struct testbed *testbed, char character)
{
	for (int i = 0; i < testbed->canvas.cols * testbed->canvas.rows; i++)
		testbed->canvas.cells[i] = cell_character((uint8_t)character);
	return show_text(testbed, 0, 0, "");
}

static void i2c_bytes_are_the_fewest(void **state)
{
	struct testbed *testbed = started(board_common(20, 4), COMMON_BACKPACK);

	assert_int_equal(fill(testbed, 'a').bytes, 1 + 80 * 4);
	assert_int_equal(fill(testbed, 'b').bytes, 80 * 4); /* once round the ring */
	assert_int_equal(fill(testbed, 'c').writes, 1);
	assert_int_equal(fill(testbed, 'c').writes, 0);

	assert_int_equal(show_text(testbed, 5, 1, "x").bytes, 1 + 4 + 1 + 4);
	assert_int_equal(show_text(testbed, 6, 1, "x").bytes, 4); /* where the counter stands */
	assert_int_equal(show_text(testbed, 7, 1, "x_x").bytes, 3 * 4);
	assert_int_equal(show_text(testbed, 10, 1, "x__x").bytes, 4 + 6 + 4);
	assert_int_equal(show_text(testbed, 19, 0, "x").bytes, 10);
	assert_int_equal(show_text(testbed, 0, 2, "x").bytes, 4); /* row 1 runs on into row 3 */
	testbed_free(testbed);
}

static void only_panels_that_heal_go_the_long_way_to_an_address(void **state)
{
	struct testbed *checked = started(board_common(20, 4), COMMON_BACKPACK);
	struct testbed *unchecked = started(board_common(20, 4), COMMON_BACKPACK "SelfHeal=no");

	assert_int_equal(show_text(checked, 2, 1, "x").bytes, 4 + 1 + 4 + 4);
	assert_int_equal(show_text(unchecked, 2, 1, "x").bytes, 4 + 1 + 4);
	testbed_free(checked);
	testbed_free(unchecked);
}

static void fast_bus_is_padded_no_more_than_it_must_be(void **state)
{
	struct board board = board_common(20, 4);
	struct testbed *testbed;

	board.hz = 400000;
	testbed = started(board, COMMON_BACKPACK);
	fill(testbed, 'a');
	assert_int_equal(fill(testbed, 'b').bytes, 80 * 4 + 79 * 3);
	testbed_free(testbed);
}

static void one_byte_a_write_means_that(void **state)
{
	struct testbed *testbed = started(board_common(20, 4), COMMON_BACKPACK "BytesPerWrite=1");
	struct traffic traffic = fill(testbed, 'a');

	assert_int_equal(traffic.writes, traffic.bytes);
	testbed_free(testbed);
}

static void only_glyph_rows_that_differ_are_written(void **state)
{
	struct testbed *testbed = started(board_common(20, 4), COMMON_BACKPACK "SelfHeal=no");
	struct canvas_cell *cells = testbed->canvas.cells;
	unsigned before;

	for (uint8_t slot = 0; slot < CGRAM_SLOTS; slot++)
		cells[slot] = (struct canvas_cell){ .kind = CELL_ICON,
						    .stand_in = '*',
						    .bitmap = { { slot + 1, 21, 10, 21, 10, 21, 10,
								  21 } } };
	show_text(testbed, 0, 0, "");
	before = sim_module_counts(testbed->module).cgram_writes;
	cells[3].bitmap.rows[5] = 0;
	assert_int_equal(show_text(testbed, 0, 0, "").bytes, 10);
	assert_int_equal(sim_module_counts(testbed->module).cgram_writes, before + 1);
	testbed_free(testbed);
}

static void gpio_takes_four_calls_a_character_and_no_spare_time(void **state)
{
	struct testbed *testbed = started(board_pi(20, 4), PI_HEADER "Module=BC2004D");
	nsec_t began;

	fill(testbed, 'a');
	began = testbed->sim.now;
	/* Each line's address is a byte too, and changes RS twice. */
	assert_int_equal(fill(testbed, 'b').gpio_calls, 82 * 4 + 2 * 2);
	assert_in_range(testbed->sim.now - began - MILLISECOND, 0, 82 * 73 * MICROSECOND);
	assert_int_equal(show_text(testbed, 5, 1, "x").gpio_calls, 1 + 4 + 1 + 4);
	testbed_free(testbed);

	testbed = started(board_with_eight_bits(board_pi(20, 4)),
			  PI_HEADER EIGHT_BITS "Module=BC2004D");
	fill(testbed, 'a');
	assert_int_equal(fill(testbed, 'b').gpio_calls, 82 * 2 + 2 * 2);
	testbed_free(testbed);
}

static unsigned addresses_in_repaint(struct board board, const char *keys)
{
	struct testbed *testbed = started(board, keys);
	struct sim_counts before, after;

	fill(testbed, 'a');
	before = sim_module_counts(testbed->module);
	fill(testbed, 'b');
	after = sim_module_counts(testbed->module);
	testbed_free(testbed);
	return after.instructions - before.instructions;
}

static void each_line_is_addressed_unless_reading_shows_no_need(void **state)
{
	assert_int_equal(addresses_in_repaint(board_pi(20, 4), PI_HEADER), 2);
	assert_int_equal(addresses_in_repaint(board_pi(20, 4), PI_HEADER "Module=BC2004D"), 2);
	assert_int_equal(addresses_in_repaint(board_common(20, 4), COMMON_BACKPACK "ReadBack=no"),
			 2);
	assert_int_equal(addresses_in_repaint(board_common(20, 4), COMMON_BACKPACK), 0);
	assert_int_equal(addresses_in_repaint(board_with_rw(board_pi(20, 4)), PI_HEADER READING),
			 0);
}

/* Sends frames of one length as fast as the pacer lets it, for ten seconds. */
static int flood(struct writer_pacer *pacer, nsec_t *now, nsec_t frame_time)
{
	int frames = 0;

	for (nsec_t end = *now + 10 * SECOND; *now < end; frames++) {
		writer_pacer_charge(pacer, *now, *now + frame_time);
		*now = MAX(*now + frame_time, pacer->next_frame);
	}
	return frames;
}

static void pacer_holds_back_a_flood_and_nothing_else(void **state)
{
	struct writer_pacer pacer = { .interval = SECOND / 50, .shares_bus = true },
			    unlimited = { 0 };
	nsec_t now = SECOND;

	assert_in_range(flood(&pacer, &now, MILLISECOND), 500, 506);
	assert_in_range(flood(&pacer, &now, 25 * MILLISECOND), 200, 203); /* half the time */
	assert_int_equal(flood(&unlimited, &now, MILLISECOND), 10000);

	for (int burst = 0; burst < 4; burst++, now += MILLISECOND) {
		writer_pacer_charge(&pacer, now, now + MILLISECOND);
		assert_true(pacer.next_frame <= now);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_search_finds_a_cheaper_plan),
		cmocka_unit_test(plans_replay_on_every_size),
		cmocka_unit_test(i2c_bytes_are_the_fewest),
		cmocka_unit_test(only_panels_that_heal_go_the_long_way_to_an_address),
		cmocka_unit_test(fast_bus_is_padded_no_more_than_it_must_be),
		cmocka_unit_test(one_byte_a_write_means_that),
		cmocka_unit_test(only_glyph_rows_that_differ_are_written),
		cmocka_unit_test(gpio_takes_four_calls_a_character_and_no_spare_time),
		cmocka_unit_test(each_line_is_addressed_unless_reading_shows_no_need),
		cmocka_unit_test(pacer_holds_back_a_flood_and_nothing_else),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
