/* test_editors.c - editing numbers, words and addresses. */
#include <string.h>

#include "tests/unit/served.h"

#define THREE_KEYS "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\n"

static struct peer *owner;

static void edit(const char *size, const char *config, const char *type, const char *options)
{
	serve(size, config);
	owner = join();
	tell(owner, "client_set -name me\nmenu_add_item {} e %s Label %s\nmenu_goto e", type,
	     options);
	pass(MOMENT);
}

/* Presses the keys, and gives the value that is reported, or "nothing". */
static const char *outcome(const char *keys)
{
	static const char prefix[] = "menuevent update e ";
	static char value[64];
	const char *events;

	press(keys);
	events = heard(owner);
	if (strncmp(events, prefix, strlen(prefix)) != 0)
		return "nothing";
	events += strlen(prefix);
	snprintf(value, sizeof(value), "%.*s", (int)strcspn(events, "\n"), events);
	return value;
}

static void a_number_is_turned_or_typed(void **state)
{
	edit("12x4", SIX_KEYS, "numeric", "-value 42 -minvalue -500");
	assert_string_equal(picture(), "Label       |            | +42        |            ");
	assert_int_equal(canvas()->cursor.col * 10 + canvas()->cursor.row, 12);
	assert_string_equal(outcome("Up Right Down Right Right Up Enter"), "-320");

	edit("12x4", SIX_KEYS, "numeric", "-value 42");
	assert_string_equal(outcome("7 x 5 Enter"), "75");
	edit("12x4", SIX_KEYS, "numeric", "-value -42 -minvalue -500");
	assert_string_equal(outcome("7 Enter"), "-72");
}

static void without_a_right_key_enter_moves_and_confirms_on_the_blank(void **state)
{
	edit("8x2", THREE_KEYS, "numeric", "-value 49");
	assert_string_equal(outcome("Up Enter Enter"), "nothing");
	assert_string_equal(outcome("Enter"), "59");

	edit("8x2", THREE_KEYS, "numeric", "-value 49");
	assert_string_equal(outcome("Enter Up Enter"), "4");
}

static void a_wrong_value_is_explained_on_every_size(void **state)
{
	edit("12x4", SIX_KEYS, "numeric", "-value 101");
	assert_string_equal(outcome("Enter"), "nothing");
	assert_string_equal(picture(), "Label       |            | 101        |Out of range");

	edit("12x2", SIX_KEYS, "alpha", "-minlength 2 -value A");
	assert_string_equal(outcome("Enter"), "nothing");
	assert_string_equal(picture(), "Too short   | A          ");
	assert_string_equal(outcome("Right Up Enter"), "AA");

	edit("12x2", SIX_KEYS, "alpha", "");
	press("A B C");
	tell(owner, "menu_set_item {} e -maxlength 2");
	assert_string_equal(outcome("Enter"), "nothing");
	assert_contains(picture(), "Too long");

	edit("16x1", SIX_KEYS, "ip", "");
	assert_string_equal(outcome("9 Enter"), "nothing");
	assert_string_equal(picture(), "Invalid Address ");
}

static void the_menu_key_undoes_and_then_leaves(void **state)
{
	edit("8x2", SIX_KEYS, "alpha", "-value AB");
	press("Up Right Escape");
	assert_string_equal(picture(), "Label   | AB     ");
	press("Up Escape");
	assert_string_equal(heard(owner), "menuevent leave e\nmenuevent enter _client_menu_\n");
	press("Enter");
	assert_string_equal(picture(), "Label   | AB     ");
}

static void letters_come_in_order_and_passing_the_blank_loses_nothing(void **state)
{
	edit("8x2", SIX_KEYS, "alpha", "-allow_noncaps true -allowed_extra _ -value Zz9_");
	assert_string_equal(outcome("Up Right Up Right Up Right Up Up Enter"), "a0_A");

	edit("8x2", SIX_KEYS, "alpha", "-value ABC");
	press("Down");
	assert_string_equal(picture(), "Label   |        ");
	assert_string_equal(outcome("Down Enter"), "/BC");
}

static void a_word_stops_at_its_greatest_length(void **state)
{
	edit("8x2", SIX_KEYS, "alpha", "-maxlength 3 -value ABCDE");
	assert_string_equal(outcome("Right Right Right Right Up X Enter"), "ABC");

	edit("8x2", SIX_KEYS, "alpha", "-maxlength 3");
	assert_contains(ask(owner, "menu_set_item {} e -maxlength 1001"),
			"huh? Value out of range");
	assert_string_equal(outcome("A b B C D Enter"), "ABC");
}

static void a_cluster_is_one_letter_and_comes_back_whole(void **state)
{
	edit("8x2", SIX_KEYS, "alpha",
	     "-maxlength 3 -allowed_extra łe\u0301 -value q\u0301ó\u0328źd");
	assert_string_equal(picture(), "Label   | qǫź    ");
	assert_string_equal(outcome("Right Right Down Enter"), "q\u0301ó\u0328e\u0301");

	edit("8x2", SIX_KEYS, "alpha", "-allowed_extra \xe9 -value \xf6");
	assert_string_equal(outcome("Right Down Enter"), "\xf6\xe9");
}

static void a_password_shows_only_the_letter_being_chosen(void **state)
{
	edit("8x2", SIX_KEYS, "alpha", "-password_char * -value ABC");
	press("Right");
	assert_string_equal(picture(), "Label   | ***    ");
	press("Up");
	assert_string_equal(picture(), "Label   | *C*    ");
	assert_string_equal(outcome("Enter"), "ACC");
}

static void an_address_is_edited_padded_and_reported_plain(void **state)
{
	edit("16x2", SIX_KEYS, "ip", "-value 10.0.0.1");
	assert_string_equal(picture(), "Label           | 010.000.000.001");
	assert_string_equal(outcome("Up Right Right Right Right Right Down Left 2 Enter"),
			    "110.225.0.1");

	edit("8x2", SIX_KEYS, "ip", "-v6 true -value fe80::1");
	assert_string_equal(outcome("Right Right Right Right A Right Right Up Enter"),
			    "fe80:a001:0:0:0:0:0:1");

	edit("16x2", SIX_KEYS, "ip", "-value nonsense");
	assert_string_equal(outcome("Enter"), "0.0.0.0");
}

static void a_long_value_scrolls_to_keep_the_cursor_in_view(void **state)
{
	edit("8x2", THREE_KEYS, "ip", "");
	press("Enter Enter Enter Enter Enter Enter Enter Enter Enter Enter Enter");
	assert_string_equal(picture(), "Label   | 001.245");
	assert_int_equal(canvas()->cursor.col, 7);
	assert_string_equal(outcome("Up Enter"), "192.168.1.246");
}

static void a_value_set_by_command_replaces_the_edit_in_silence(void **state)
{
	edit("8x2", SIX_KEYS, "numeric", "");
	press("1 2");
	assert_string_equal(ask(owner, "menu_set_item {} e -value 7"), "success\n");
	assert_string_equal(outcome("Enter"), "7");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_number_is_turned_or_typed),
		cmocka_unit_test(without_a_right_key_enter_moves_and_confirms_on_the_blank),
		cmocka_unit_test(a_wrong_value_is_explained_on_every_size),
		cmocka_unit_test(the_menu_key_undoes_and_then_leaves),
		cmocka_unit_test(letters_come_in_order_and_passing_the_blank_loses_nothing),
		cmocka_unit_test(a_word_stops_at_its_greatest_length),
		cmocka_unit_test(a_cluster_is_one_letter_and_comes_back_whole),
		cmocka_unit_test(a_password_shows_only_the_letter_being_chosen),
		cmocka_unit_test(an_address_is_edited_padded_and_reported_plain),
		cmocka_unit_test(a_long_value_scrolls_to_keep_the_cursor_in_view),
		cmocka_unit_test(a_value_set_by_command_replaces_the_edit_in_silence),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
