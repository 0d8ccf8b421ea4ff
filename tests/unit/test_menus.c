/* test_menus.c - lists, wizards and the server's options, as keys walk them. */
#include "tests/unit/served.h"

#define THREE_KEYS "[menu]\nMenuKey=Escape\nEnterKey=Enter\nDownKey=Down\n"

#define EVERY_TYPE                                                                                 \
	"menu_add_item {} a action Act\nmenu_add_item {} c checkbox Check -allow_gray true\n"      \
	"menu_add_item {} r ring Ring -strings \"lo\\tmiddle\\ta very long value\"\n"              \
	"menu_add_item {} s slider Level -mintext lo -maxtext hi\n"                                \
	"menu_add_item {} i ip Addr\nmenu_add_item {} m menu More\nmenu_add_item m x action X"

/* A client named "me" whose top list is open. */
static struct peer *open_list(const char *size, const char *config, const char *items)
{
	struct peer *peer;

	serve(size, config);
	peer = join();
	tell(peer, "client_set -name me\n%s\nmenu_goto {}", items);
	pass(MOMENT);
	return peer;
}

static void a_list_scrolls_under_its_title(void **state)
{
	open_list("20x4", SIX_KEYS, EVERY_TYPE);
	assert_string_equal(picture(), "## me ##############|>Act                |"
				       " Check            N | Ring            lov");
	press("Down Down Down");
	assert_string_equal(picture(), " Act               ^| Check            N |"
				       " Ring            lo |>Level           25v");
	press("Up Up Up Up");
	assert_string_equal(picture(), " Ring            lo^| Level           25 |"
				       " Addr 192.168.1.245 |>More >             ");
	press("Down");
	assert_contains(picture(), "## me ##############|>Act ");
}

static void entries_stay_readable_on_small_panels(void **state)
{
	open_list("16x2", THREE_KEYS, EVERY_TYPE);
	press("Down Down Down Down");
	assert_string_equal(picture(), " Level       25^|>Addr ....1.245v");

	open_list("8x2", THREE_KEYS, EVERY_TYPE);
	press("Down Enter Down");
	assert_string_equal(picture(), " CheckY^|>lo    v");
	press("Enter Enter");
	assert_string_equal(picture(), " CheckY^|>a veryv");
	pass(7 * FRAME);
	assert_string_equal(picture(), " CheckY^|> very v");
	press("Down Down Down");
	assert_string_equal(picture(), " Addr  ^|>More > ");

	open_list("16x1", THREE_KEYS, EVERY_TYPE);
	assert_string_equal(picture(), ">Act           v");
}

static void entries_report_what_is_done_to_them(void **state)
{
	struct peer *peer = open_list("20x4", SIX_KEYS, EVERY_TYPE);

	press("Enter Right Down Enter Right Left Down Left Enter Up Up Up Right Escape");
	assert_string_equal(heard(peer),
			    "menuevent select a\nmenuevent update c on\nmenuevent update c gray\n"
			    "menuevent update c on\nmenuevent update r 2\nmenuevent update r 0\n"
			    "menuevent leave _client_menu_\nmenuevent enter m\n"
			    "menuevent leave m\nmenuevent enter _client_menu_\n");
	assert_contains(picture(), ">More >");
}

static void a_slider_steps_and_wraps_only_without_a_way_back(void **state)
{
	const char *slider = "menu_add_item {} s slider Level -mintext lo -maxtext hi "
			     "-maxvalue 10 -stepsize 4 -value 5";
	struct peer *peer = open_list("20x4", SIX_KEYS, slider);

	press("Enter");
	heard(peer);
	assert_string_equal(picture(), "Level               |                    |"
				       " ---------          |lo                hi");
	press("Up Right Up Left");
	assert_string_equal(heard(peer), "menuevent plus s 9\nmenuevent plus s 10\n"
					 "menuevent plus s 10\nmenuevent minus s 6\n");

	peer = open_list("8x2", THREE_KEYS, slider);
	press("Enter");
	heard(peer);
	press("Down Down Down");
	assert_string_equal(heard(peer),
			    "menuevent minus s 1\nmenuevent minus s 0\nmenuevent minus s 10\n");
	assert_string_equal(picture(), "Level   |lo----hi");
}

static void a_slider_without_a_range_is_empty(void **state)
{
	open_list("8x2", SIX_KEYS, "menu_add_item {} s slider S -minvalue 100");
	press("Enter Up Down");
	assert_string_equal(picture(), "S       |        ");
}

static void a_wizard_follows_next_and_prev(void **state)
{
	struct peer *peer = open_list("20x4", SIX_KEYS,
				      "menu_add_item {} a action\nmenu_add_item {} s slider\n"
				      "menu_add_item {} n numeric -prev s -next _quit_\n"
				      "menu_set_item {} a -next s\nmenu_set_item {} s -next n");

	press("Enter Enter Escape Enter Enter");
	assert_string_equal(heard(peer), "menuevent select a\n"
					 "menuevent leave _client_menu_\nmenuevent enter s\n"
					 "menuevent leave s\nmenuevent enter n\n"
					 "menuevent leave n\nmenuevent enter s\n"
					 "menuevent leave s\nmenuevent enter n\n"
					 "menuevent update n 0\nmenuevent leave n\n");
	assert_contains(picture(), "glyphd Server");

	/* A step that has been deleted leads back to the list. */
	tell(peer, "menu_del_item {} n\nmenu_goto s");
	press("Enter");
	assert_string_equal(heard(peer), "menuevent leave s\nmenuevent enter _client_menu_\n");
}

static void a_selected_entry_is_a_step_of_a_wizard_too(void **state)
{
	struct peer *peer =
		open_list("20x4", SIX_KEYS,
			  "menu_add_item {} s slider\nmenu_add_item {} r ring R -prev s\n"
			  "menu_add_item {} c checkbox C -next r");

	press("Up Enter");
	assert_contains(picture(), "|>R ");
	press("Escape");
	assert_string_equal(heard(peer), "menuevent update c on\n"
					 "menuevent leave _client_menu_\nmenuevent enter s\n");
}

static void an_action_can_close_its_list_or_the_menu(void **state)
{
	open_list("20x4", SIX_KEYS, "menu_add_item {} a action -menu_result close");
	press("Enter");
	assert_string_equal(picture(), "## glyphd Menu #####| Options >          |"
				       ">me >               |                    ");
	open_list("20x4", SIX_KEYS, "menu_add_item {} a action -menu_result quit");
	press("Enter");
	assert_contains(picture(), "glyphd Server");
}

static void a_custom_main_menu_is_where_the_menu_key_starts_and_ends(void **state)
{
	struct peer *peer = open_list("20x4", SIX_KEYS, EVERY_TYPE "\nmenu_set_main m");

	press("Escape Escape Escape");
	assert_contains(picture(), "## More ");
	press("Escape");
	assert_contains(picture(), "glyphd Server");
	tell(peer, "menu_del_item {} m");
	press("Escape");
	assert_contains(picture(), "glyphd Menu");
}

static void deleting_or_hiding_leaves_the_menu_in_a_sane_place(void **state)
{
	struct peer *peer = open_list("8x2", SIX_KEYS, EVERY_TYPE);

	tell(peer, "menu_del_item m a\nmenu_set_item {} c -is_hidden true");
	pass(MOMENT);
	assert_string_equal(picture(), "## me ##|>lo    v");

	tell(peer, "menu_add_item m deep alpha\nmenu_goto deep");
	assert_string_equal(ask(peer, "menu_del_item {} m"),
			    "menuevent leave deep\nmenuevent enter _client_menu_\nsuccess\n");
	tell(peer, "menu_goto i");
	leave(peer);
	pass(MOMENT);
	assert_contains(picture(), "|>Opti > ");
	press("Escape");
	assert_contains(picture(), "|C: 0");
}

static void without_keys_the_menu_closes_when_its_client_leaves(void **state)
{
	leave(open_list("20x4", "", EVERY_TYPE));
	pass(MOMENT);
	assert_contains(picture(), "glyphd Server");
}

static void what_has_no_screen_opens_its_list_and_an_empty_list_can_be_left(void **state)
{
	struct peer *peer =
		open_list("20x4", SIX_KEYS, EVERY_TYPE "\nmenu_add_item {} e menu Empty");

	assert_string_equal(ask(peer, "menu_goto x"),
			    "menuevent leave _client_menu_\nmenuevent enter m\nsuccess\n");
	assert_string_equal(ask(peer, "menu_add_item x y action"), "huh? Cannot find menu id\n");
	tell(peer, "menu_goto e");
	press("Down Enter Right Escape");
	assert_contains(picture(), ">Empty >");
}

static void rows_stay_aligned_around_hidden_items_and_passwords_stay_hidden(void **state)
{
	open_list("12x4", SIX_KEYS,
		  "menu_add_item {} h action Hidden -is_hidden true\n"
		  "menu_add_item {} c checkbox C -value on\n"
		  "menu_add_item {} p alpha PIN -value 1234 -password_char *");
	press("Up");
	assert_string_equal(picture(), "## me ######| C        Y |>PIN   **** |            ");
}

static void other_menus_are_out_of_reach_unless_permitted(void **state)
{
	struct peer *stranger;

	open_list("20x4", SIX_KEYS, EVERY_TYPE);
	assert_string_equal(ask(join(), "menu_goto m"), "huh? Cannot find menu id\n");

	open_list("20x4", SIX_KEYS "PermissiveGoto=yes\n", EVERY_TYPE);
	stranger = join();
	tell(stranger, "menu_goto m _quit_");
	pass(MOMENT);
	assert_contains(picture(), "## More ");
	tell(stranger, "menu_goto options");
	pass(MOMENT);
	assert_contains(picture(), "## Options ");
}

static void the_options_menu_changes_the_servers_settings(void **state)
{
	serve("20x4", "TitleSpeed=1\n" THREE_KEYS);
	join_with_screen("widget_add s t title\nwidget_set s t \"A title that is too long\"");
	press("Escape Enter");
	assert_string_equal(picture(), "## Options #########|>Heartbeat        o |"
				       " Backlight        o | TitleSpeed       1 ");
	press("Down Enter Down Enter Down Escape Escape Escape");
	assert_false(canvas()->backlight);
	assert_int_equal(next_wake_up(), NEVER);

	press("Escape Enter Enter Enter Escape Escape");
	assert_int_equal(canvas()->cells[19].kind, CELL_HEARTBEAT);
}

static void the_options_menu_has_the_levels_that_a_display_has(void **state)
{
	struct driver *driver;

	serve("20x4", "Driver=hd44780\n" SIX_KEYS "[hd44780]\nModule=AQM1602\nContrast=500\n"
		      "Light=pwm\n");
	driver = devices_display(served_core()->devices, 1)->driver;
	press("Escape Enter Up Enter");
	assert_string_equal(picture(), "## hd44780 #########|>On Brightness  800 |"
				       " Off Brightness 300 | Contrast       500 ");
	press("Enter Up Enter Down Enter Down Down Enter Down Enter Up");
	assert_int_equal(driver->ops->get_level(driver, DISPLAY_BRIGHTNESS), 825);
	assert_int_equal(driver->ops->get_level(driver, DISPLAY_OFF_BRIGHTNESS), 250);
	assert_int_equal(driver->ops->get_level(driver, DISPLAY_CONTRAST), 525);
}

#define RAISE_ALERT                                                                                \
	"screen_add a\nwidget_add a w string\nwidget_set a w 1 1 Leak\n"                           \
	"screen_set a -priority alert"

static void an_idle_menu_gives_way_to_an_alert_and_to_nothing_else(void **state)
{
	struct peer *peer = open_list("16x2", THREE_KEYS, EVERY_TYPE);

	tell(peer, "screen_add f\nscreen_set f -priority foreground");
	pass(3600 * SECOND);
	assert_contains(picture(), ">Act");
	tell(peer, RAISE_ALERT);
	pass(SECOND);
	assert_contains(picture(), "Leak");
}

static void a_menu_in_use_stays_over_an_alert_until_a_minute_after_the_last_key(void **state)
{
	serve("16x2", THREE_KEYS);
	tell(join(), RAISE_ALERT);
	pass(3600 * SECOND);
	press("Escape");
	pass(59 * SECOND);
	press("Enter");
	pass(59 * SECOND);
	assert_contains(picture(), "Heartbeat");
	pass(2 * SECOND);
	assert_contains(picture(), "Leak");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_list_scrolls_under_its_title),
		cmocka_unit_test(entries_stay_readable_on_small_panels),
		cmocka_unit_test(entries_report_what_is_done_to_them),
		cmocka_unit_test(a_slider_steps_and_wraps_only_without_a_way_back),
		cmocka_unit_test(a_slider_without_a_range_is_empty),
		cmocka_unit_test(a_wizard_follows_next_and_prev),
		cmocka_unit_test(a_selected_entry_is_a_step_of_a_wizard_too),
		cmocka_unit_test(an_action_can_close_its_list_or_the_menu),
		cmocka_unit_test(a_custom_main_menu_is_where_the_menu_key_starts_and_ends),
		cmocka_unit_test(deleting_or_hiding_leaves_the_menu_in_a_sane_place),
		cmocka_unit_test(without_keys_the_menu_closes_when_its_client_leaves),
		cmocka_unit_test(what_has_no_screen_opens_its_list_and_an_empty_list_can_be_left),
		cmocka_unit_test(rows_stay_aligned_around_hidden_items_and_passwords_stay_hidden),
		cmocka_unit_test(other_menus_are_out_of_reach_unless_permitted),
		cmocka_unit_test(the_options_menu_changes_the_servers_settings),
		cmocka_unit_test(the_options_menu_has_the_levels_that_a_display_has),
		cmocka_unit_test(an_idle_menu_gives_way_to_an_alert_and_to_nothing_else),
		cmocka_unit_test(
			a_menu_in_use_stays_over_an_alert_until_a_minute_after_the_last_key),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
