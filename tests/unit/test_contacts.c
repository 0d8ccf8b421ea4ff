/* test_contacts.c - debouncing, auto-repeat and quadrature, on a clock of the test's own. */
#include <stdio.h>
#include <string.h>

#include "base/macros.h"
#include "drivers/input/contact.h"
#include "tests/unit/unit.h"

static const struct contact_timing usual = { 20 * MILLISECOND, 500 * MILLISECOND,
					     100 * MILLISECOND };

#define END (-1)

/* Toggles the contact at each time in ms, and wakes on time as the loop would, until 2000 ms. */
static void assert_keys(struct contact_button button, const int *toggles, const char *key_times)
{
	char seen[256] = "";

	for (;;) {
		nsec_t toggle = *toggles == END ? NEVER : *toggles * MILLISECOND;
		nsec_t now = MIN(toggle, button_deadline(&button));
		bool key;

		if (now > 2 * SECOND)
			break;
		key = now == toggle ? button_change(&button, now, !button.closed)
				    : button_advance(&button, now);
		toggles += now == toggle;
		if (key)
			snprintf(strchr(seen, '\0'), 8, "%d ", (int)(now / MILLISECOND));
	}
	assert_string_equal(seen, key_times);
	assert_true(button_deadline(&button) == NEVER);
}

static void a_bouncing_press_gives_one_key(void **state)
{
	assert_keys(button_start(usual, false),
		    (int[]){ 100, 101, 103, 104, 108, 200, 202, 205, END }, "128 ");
}

static void a_glitch_gives_none(void **state)
{
	assert_keys(button_start(usual, false), (int[]){ 100, 119, END }, "");
}

static void a_held_button_repeats_until_it_is_let_go(void **state)
{
	assert_keys(button_start(usual, false), (int[]){ 0, 810, END }, "20 520 620 720 ");
}

static void a_glitch_while_held_is_no_new_press(void **state)
{
	assert_keys(button_start(usual, false), (int[]){ 0, 200, 205, 600, END }, "20 520 ");
}

static void repeats_can_be_off(void **state)
{
	assert_keys(button_start((struct contact_timing){ 0 }, false),
		    (int[]){ 5, 1500, 1600, END }, "5 1600 ");
}

static void a_button_that_is_down_at_the_start_waits_to_be_pressed_anew(void **state)
{
	assert_keys(button_start(usual, true), (int[]){ 1000, 1100, 1200, END }, "1120 ");
}

static void a_late_loop_loses_no_press_and_gives_no_burst(void **state)
{
	struct contact_button button = button_start(usual, false);

	assert_false(button_change(&button, 0, true));
	assert_true(button_change(&button, 50 * MILLISECOND, false));

	assert_false(button_change(&button, SECOND, true));
	assert_true(button_advance(&button, 2 * SECOND));
	assert_true(button_advance(&button, 9 * SECOND));
	assert_false(button_advance(&button, 9 * SECOND));
}

/* A capital closes a contact and a small letter opens it. */
static void assert_clicks(struct contact_encoder encoder, const char *changes, const char *clicks)
{
	char seen[64] = "";

	for (const char *c = changes; *c; c++) {
		int click =
			encoder_change(&encoder, *c == 'B' || *c == 'b', *c == 'A' || *c == 'B');

		if (click)
			seen[strlen(seen)] = click > 0 ? '+' : '-';
	}
	assert_string_equal(seen, clicks);
}

static void an_encoder_clicks_once_a_detent(void **state)
{
	assert_clicks((struct contact_encoder){ 4 }, "ABabABabBAba", "++-");
	assert_clicks((struct contact_encoder){ 2 }, "ABabBA", "++-");
	assert_clicks((struct contact_encoder){ 1 }, "ABabB", "++++-");
}

static void half_a_turn_and_back_is_no_click(void **state)
{
	assert_clicks((struct contact_encoder){ 4 }, "ABbaABaAba", "");
}

static void an_encoder_finds_its_detents_from_any_start(void **state)
{
	assert_clicks((struct contact_encoder){ 4, { false, true } }, "bABab", "+");
	assert_clicks((struct contact_encoder){ 4 }, "AABBaabb", "+");
}

static void bounces_never_add_or_lose_a_click(void **state)
{
	struct dice dice = { 3 };
	struct contact_encoder encoder = { 4 };

	for (int round = 0; round < 1000; round++) {
		int leader = (int)dice_roll(&dice, 2);
		int forward = 0, back = 0;

		for (int step = 0; step < 4; step++) {
			for (int edge = 2 * (int)dice_roll(&dice, 4); edge >= 0; edge--) {
				int click = encoder_change(&encoder, (leader + step) % 2,
							   (step < 2) == (edge % 2 == 0));

				forward += click > 0;
				back += click < 0;
			}
		}
		assert_int_equal(forward, leader == 0);
		assert_int_equal(back, leader == 1);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_bouncing_press_gives_one_key),
		cmocka_unit_test(a_glitch_gives_none),
		cmocka_unit_test(a_held_button_repeats_until_it_is_let_go),
		cmocka_unit_test(a_glitch_while_held_is_no_new_press),
		cmocka_unit_test(repeats_can_be_off),
		cmocka_unit_test(a_button_that_is_down_at_the_start_waits_to_be_pressed_anew),
		cmocka_unit_test(a_late_loop_loses_no_press_and_gives_no_burst),
		cmocka_unit_test(an_encoder_clicks_once_a_detent),
		cmocka_unit_test(half_a_turn_and_back_is_no_click),
		cmocka_unit_test(an_encoder_finds_its_detents_from_any_start),
		cmocka_unit_test(bounces_never_add_or_lose_a_click),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
