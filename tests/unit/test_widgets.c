/* test_widgets.c - still pictures, among them those that LCDd gets wrong. */
#include "tests/unit/served.h"

static struct peer *show(const char *size, const char *type, const char *data)
{
	char commands[256];

	serve(size, "");
	snprintf(commands, sizeof(commands), "widget_add s w %s\nwidget_set s w %s", type, data);
	return join_with_screen(commands);
}

static void assert_dots(int cell, const char *rows)
{
	assert_memory_equal(canvas()->cells[cell].bitmap.rows, rows, CELL_HEIGHT);
}

static int lit_dots(void)
{
	int count = 0;

	for (int i = 0; i < canvas()->cols * canvas()->rows; i++)
		for (int row = 0; row < CELL_HEIGHT; row++)
			count += __builtin_popcount(canvas()->cells[i].bitmap.rows[row]);
	return count;
}

static void bars_have_their_exact_length(void **state)
{
	struct peer *peer = show("8x2", "hbar", "2 1 12");

	assert_string_equal(picture(), " ---    |        ");
	assert_dots(2, "\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f");
	assert_dots(3, "\x18\x18\x18\x18\x18\x18\x18\x18");
	for (int pixels = -6; pixels < 50; pixels++) {
		tell(peer, "widget_set s w 1 1 %d", pixels);
		pass(FRAME);
		assert_int_equal(lit_dots(), CLAMP(pixels, 0, 40) * CELL_HEIGHT);
	}

	peer = show("2x2", "vbar", "1 2 11");
	assert_dots(0, "\0\0\0\0\0\x1f\x1f\x1f");
	for (int pixels = -9; pixels < 20; pixels++) {
		tell(peer, "widget_set s w 2 2 %d", pixels);
		pass(FRAME);
		assert_int_equal(lit_dots(), CLAMP(pixels, 0, 16) * CELL_WIDTH);
	}
}

static void a_progress_bar_fills_the_room_between_its_labels(void **state)
{
	static const char *const cases[][2] = {
		{ "1 1 8 500", "[---   ]" },	   { "1 1 8 2000", "[------]" },
		{ "1 1 8 -5", "[      ]" },	   { "2 1 6 1000 é", " é----- " },
		{ "1 1 8 500 lo hi", "lo--  hi" }, { "1 1 5 1000 lo hi", "-----   " },
		{ "1 1 -8 500", "        " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		show("8x1", "pbar", cases[i][0]);
		assert_string_equal(picture(), cases[i][1]);
	}
	assert_string_equal(ask(show("8x1", "pbar", "1 1 8 0"), "widget_set s w 1 1 8"),
			    "huh? Wrong number of arguments\n");
}

static void every_icon_has_its_stand_in(void **state)
{
	static const char *const cases[][2] = {
		{ "BLOCK_FILLED", "# " },
		{ "HEART_OPEN", "- " },
		{ "heart_filled", "# " },
		{ "ARROW_UP", "^ " },
		{ "ARROW_DOWN", "v " },
		{ "ARROW_LEFT", "< " },
		{ "ARROW_RIGHT", "> " },
		{ "CHECKBOX_OFF", "N " },
		{ "CHECKBOX_ON", "Y " },
		{ "CHECKBOX_GRAY", "o " },
		{ "SELECTOR_AT_LEFT", "> " },
		{ "SELECTOR_AT_RIGHT", "< " },
		{ "ELLIPSIS", "_ " },
		{ "STOP", "[]" },
		{ "PAUSE", "||" },
		{ "PLAY", "> " },
		{ "PLAYR", "< " },
		{ "FF", ">>" },
		{ "FR", "<<" },
		{ "NEXT", ">|" },
		{ "PREV", "|<" },
		{ "REC", "()" },
	};
	struct peer *peer = show("2x1", "icon", "1 1 ARROW_UP");

	assert_dots(0, "\x04\x0e\x15\x04\x04\x04\x04\0");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		tell(peer, "widget_set s w 1 1 %s", cases[i][0]);
		pass(MOMENT);
		assert_string_equal(picture(), cases[i][1]);
		assert_int_equal(canvas()->cells[0].kind, i < 10 ? CELL_ICON : CELL_CHARACTER);
	}
}

static int different_bitmaps(void)
{
	const struct canvas_cell *cells = canvas()->cells;
	int count = 0;

	for (int i = 0; i < canvas()->cols * canvas()->rows; i++) {
		int first = 0;

		while (!bitmap_equal(&cells[first].bitmap, &cells[i].bitmap))
			first++;
		count += first == i && cells[i].kind != CELL_CHARACTER;
	}
	return count;
}

static void all_digits(const char *size)
{
	struct peer *peer;

	serve(size, "");
	peer = join_with_screen("");
	for (int digit = 0; digit <= 11; digit++)
		tell(peer, "widget_add s %d num\nwidget_set s %d %d %d", digit, digit,
		     1 + 3 * digit, digit);
	pass(MOMENT);
}

static void big_digits_suit_the_height_and_leave_three_slots_free(void **state)
{
	all_digits("34x4");
	assert_string_equal(picture(), "|-|  | -| -|| ||- |-  -||-||-|    |"
				       "| |  | _| _||_||_ |_   ||_||_|.   |"
				       "| |  ||    |  |  || |  || |  |.   |"
				       "|_|  ||_  _|  | _||_|  ||_| _|    ");
	assert_int_equal(different_bitmaps(), 5);
	all_digits("34x2");
	assert_string_equal(picture(), "|-|  | =| =||_||= |=  -||=||=|·   |"
				       "|_|  ||_  _|  | _||_|  ||_| _|·   ");
	assert_int_equal(different_bitmaps(), 5);
	all_digits("4x1");
	assert_string_equal(picture(), "    ");
}

static void widgets_off_the_panel_or_unset_draw_nothing(void **state)
{
	static const char *const cases[][2] = {
		{ "string", "5 1 past" },	{ "scroller", "0 1 4 1 h 0 abc" },
		{ "icon", "0 0 PLAY" },		{ "hbar", "0 1 20" },
		{ "vbar", "1 3 64" },		{ "num", "0 8" },
		{ "string", "4294967297 1 x" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		tell(show("4x2", cases[i][0], cases[i][1]), "widget_add s unset %s", cases[i][0]);
		pass(MOMENT);
		assert_string_equal(picture(), "    |    ");
	}
}

static void a_frame_moves_and_clips_every_kind_of_widget(void **state)
{
	static const char *const cases[][3] = {
		{ "string", "2 1 spill", "   sp   " },	      { "hbar", "1 1 99", "  ---   " },
		{ "icon", "3 1 STOP", "    [   " },	      { "vbar", "1 1 99", "  |     " },
		{ "scroller", "2 1 9 1 h 0 ab", "   ab   " }, { "pbar", "1 1 8 0", "  [     " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char expected[32];

		tell(show("8x2", "frame", "3 2 5 2 3 1 v 0"),
		     "widget_add s c %s -in w\nwidget_set s c %s", cases[i][0], cases[i][1]);
		pass(MOMENT);
		snprintf(expected, sizeof(expected), "        |%s", cases[i][2]);
		assert_string_equal(picture(), expected);
	}
}

static void a_frames_child_can_be_deleted_and_only_a_frame_takes_children(void **state)
{
	struct peer *peer = show("2x1", "frame", "1 1 2 1 2 1 v 0");

	tell(peer, "widget_add s c string -in w\nwidget_set s c 1 1 x");
	assert_string_equal(ask(peer, "widget_add s d string -in c"), "huh? Error finding frame\n");
	tell(peer, "widget_del s c");
	pass(MOMENT);
	assert_string_equal(picture(), "  ");
}

static void a_repeated_id_names_the_first_in_drawing_order(void **state)
{
	struct peer *peer = show("4x1", "frame", "2 1 4 1 3 1 v 0");

	tell(peer,
	     "widget_add s twin title\nwidget_add s twin hbar\nwidget_add s twin string -in w");
	tell(peer, "widget_set s twin 1 1 x");
	pass(MOMENT);
	assert_string_equal(picture(), " x  ");
	tell(peer, "widget_del s twin\nwidget_set s twin text");
	tell(peer, "widget_del s twin\nwidget_set s twin 1 1 5");
	pass(FRAME);
	assert_string_equal(picture(), "-   ");
}

static void an_error_changes_nothing_and_is_the_only_reply(void **state)
{
	struct peer *peer = show("2x1", "hbar", "1 1 5");

	assert_string_equal(ask(peer, "widget_set s w 2 x 5"), "huh? Invalid coordinates\n");
	assert_string_equal(ask(peer, "widget_add s n num\nwidget_set s n 1 x"),
			    "success\nhuh? Invalid number\n");
	pass(MOMENT);
	assert_string_equal(picture(), "- ");
}

/* A loop over any of these would take minutes, and an overflow would trip the sanitizer. */
static void huge_numbers_cost_nothing(void **state)
{
#define BIG "99999999999999999999"
	static const char *const cases[][3] = {
		{ "hbar", "1 1 " BIG, "--------" },
		{ "vbar", "1 1 " BIG, "|       " },
		{ "pbar", "1 1 " BIG " " BIG, "[-------" },
		{ "string", BIG " " BIG " x", "        " },
		{ "scroller", "1 1 " BIG " " BIG " m -" BIG " x", "x       " },
		{ "scroller", "1 1 1 " BIG " v " BIG " xyz", "x       " },
		{ "num", BIG " " BIG, "        " },
		{ "frame", "1 1 " BIG " " BIG " " BIG " " BIG " v -" BIG, "        " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct peer *peer = show("8x1", cases[i][0], cases[i][1]);

		assert_string_equal(picture(), cases[i][2]);
		tell(peer, "screen_set s -hgt " BIG " -duration " BIG " -timeout " BIG);
		pass(60 * SECOND);
	}
}

static void text_is_read_by_the_encoding_setting(void **state)
{
	struct peer *peer;

	show("4x1", "string", "1 1 \"\xe9\\t\x01!\"");
	assert_string_equal(picture(), "é  !");
	show("4x1", "string", "1 1 Ło\u0301dź!");
	assert_string_equal(picture(), "Łódź");

	serve("4x1", "Encoding=Latin-1\n");
	peer = join_with_screen("widget_add s w string\nwidget_set s w 1 1 é");
	assert_string_equal(picture(), "Ã©  ");
	tell(peer, "encoding utf-8\nwidget_set s w 1 1 é");
	pass(MOMENT);
	assert_string_equal(picture(), "é   ");
	assert_contains(ask(peer, "encoding ebcdic"), "huh? Usage: encoding {auto|");
}

static void a_clients_glyph_is_an_icon_and_a_letter(void **state)
{
	struct peer *peer = show("12x1", "string", "1 1 x");

	tell(peer, "glyph_set bell B 4 14 14 14 0x1f 0 4 0\nwidget_add s i icon\n"
		   "widget_set s i 12 1 bell\nwidget_set s w 1 1 \"é\\g(bell)\\g(no)\\\\g\"");
	pass(MOMENT);
	assert_string_equal(picture(), "éBg(no)\\g  B");
	assert_dots(1, "\x04\x0e\x0e\x0e\x1f\0\x04\0");

	tell(peer, "glyph_set bell b 1 2 3 4 5 6 7 8");
	pass(MOMENT);
	assert_dots(11, "\1\2\3\4\5\6\7\10");

	tell(peer, "glyph_del bell\nglyph_set other O 1 1 1 1 1 1 1 1");
	pass(MOMENT);
	assert_string_equal(picture(), "é?g(no)\\g  ?");
	assert_string_equal(ask(peer, "glyph_del bell"), "huh? Unknown glyph\n");
}

static void glyphs_are_a_clients_own_and_go_with_a_kept_screen(void **state)
{
	struct peer *peer = show("2x1", "string", "1 1 x");

	tell(peer, "glyph_set g G 1 1 1 1 1 1 1 1\nwidget_set s w 1 1 \\g(g)");
	assert_contains(ask(join(), "screen_add t\nwidget_add t i icon\nwidget_set t i 1 1 g"),
			"huh? Invalid icon name");
	assert_string_equal(ask(peer, "screen_keep s name"), "ignore s\nsuccess\n");
	leave(peer);
	pass(MOMENT);
	assert_string_equal(picture(), "G ");
}

static void a_wrong_glyph_is_explained(void **state)
{
	struct peer *peer = show("2x1", "string", "1 1 x");

	assert_contains(ask(peer, "glyph_set a)b x 0 0 0 0 0 0 0 0"), "huh? Invalid glyph name");
	assert_contains(ask(peer, "glyph_set %033d x 0 0 0 0 0 0 0 0", 0),
			"huh? Invalid glyph name");
	assert_contains(ask(peer, "glyph_set a é 0 0 0 0 0 0 0 0"), "huh? Invalid stand-in");
	assert_contains(ask(peer, "glyph_set a x 0 0 0 0 0 0 0 32"), "huh? Invalid row");
	assert_contains(ask(peer, "glyph_set a x 0"), "huh? Usage: glyph_set <name>");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bars_have_their_exact_length),
		cmocka_unit_test(a_progress_bar_fills_the_room_between_its_labels),
		cmocka_unit_test(every_icon_has_its_stand_in),
		cmocka_unit_test(big_digits_suit_the_height_and_leave_three_slots_free),
		cmocka_unit_test(widgets_off_the_panel_or_unset_draw_nothing),
		cmocka_unit_test(a_frame_moves_and_clips_every_kind_of_widget),
		cmocka_unit_test(a_frames_child_can_be_deleted_and_only_a_frame_takes_children),
		cmocka_unit_test(a_repeated_id_names_the_first_in_drawing_order),
		cmocka_unit_test(an_error_changes_nothing_and_is_the_only_reply),
		cmocka_unit_test(huge_numbers_cost_nothing),
		cmocka_unit_test(text_is_read_by_the_encoding_setting),
		cmocka_unit_test(a_clients_glyph_is_an_icon_and_a_letter),
		cmocka_unit_test(glyphs_are_a_clients_own_and_go_with_a_kept_screen),
		cmocka_unit_test(a_wrong_glyph_is_explained),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
