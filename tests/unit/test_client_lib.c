/* test_client_lib.c - addresses, quoting and the cutting of lines. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/line_reader.h"
#include "clients/lib/address.h"
#include "clients/lib/message.h"
#include "tests/rigs/paper.h"
#include "tests/unit/unit.h"

/* "HOST PORT", the socket's path, or the complaint. */
static const char *parsed(const char *option)
{
	static char result[sizeof(struct lcd_address)];
	struct lcd_address address;

	captured_log_reset();
	if (!lcd_address_parse(&address, option))
		return captured_log();
	if (address.is_local_socket)
		snprintf(result, sizeof(result), "%s", address.local_socket.sun_path);
	else
		snprintf(result, sizeof(result), "%s %s", address.host, address.port);
	return result;
}

static void addresses_in_every_form(void **state)
{
	assert_string_equal(parsed("panel"), "panel 13666");
	assert_string_equal(parsed("panel:65535"), "panel 65535");
	assert_string_equal(parsed("[::1]:7"), "::1 7");
	assert_string_equal(parsed("[::1]"), "::1 13666");
	assert_string_equal(parsed("fe80::1%eth0"), "fe80::1%eth0 13666");
	assert_string_equal(parsed("./a:b"), "./a:b");

	assert_contains(parsed("panel:65536"), "--server cannot be \"panel:65536\": the port must");
	assert_contains(parsed("panel:"), "the port must");
	assert_contains(parsed("http://panel"), "the port must");
	assert_contains(parsed(":7"), "it must be HOST, ");
	assert_contains(parsed("[::1]7"), "it must be HOST, ");
	assert_contains(parsed("[::1"), "the closing ] is missing");
}

static void the_option_beats_the_environment(void **state)
{
	unsetenv("GLYPHD_SERVER");
	assert_string_equal(parsed(NULL), "localhost 13666");
	setenv("GLYPHD_SERVER", "", 1);
	assert_string_equal(parsed(NULL), "localhost 13666");
	setenv("GLYPHD_SERVER", "a:x", 1);
	assert_contains(parsed(NULL), "GLYPHD_SERVER cannot be \"a:x\"");
	assert_string_equal(parsed("b"), "b 13666");
}

static void text_is_quoted_in_the_servers_encoding(void **state)
{
	const struct lcd_server glyphd = { .is_glyphd = true };
	const struct lcd_server lcdd = { 0 };
	struct lcd_quoted quoted;

	assert_string_equal(lcd_server_quote(&glyphd, "\"{a}\\g(b)\nbye\r\\", &quoted),
			    "\"\\\"{a}\\\\g(b) bye \\\\\"");
	assert_string_equal(lcd_server_quote(&glyphd, "caf\xe9", &quoted), "\"café\"");
	assert_string_equal(lcd_server_quote(&lcdd, "Łódź “中” ＼", &quoted),
			    "\"L\xf3"
			    "dz \\\"?\\\" \\\\\"");
}

static void the_longest_text_still_fits_a_command(void **state)
{
	static char text[3 * 2 * LCD_CELLS_MAX + 1];
	const struct lcd_server glyphd = { .is_glyphd = true };
	struct lcd_quoted quoted;

	for (size_t at = 0; at + 1 < sizeof(text); at += 3)
		snprintf(text + at, sizeof(text) - at, "€");
	lcd_server_quote(&glyphd, text, &quoted);
	assert_int_equal(strlen(quoted.text), 3 * LCD_CELLS_MAX + 2);
	assert_memory_equal(quoted.text + 1, text, 3 * LCD_CELLS_MAX);
}

static void collect(void *context, const char *line)
{
	char *all = context;
	size_t used = strlen(all);

	snprintf(all + used, 128 - used, "<%s>", line);
}

static void lines_do_not_depend_on_how_they_arrive(void **state)
{
	static const char input[] = "a\r\n\n\033[1;31mred\033(B\033[m\n\r1%\r2%\r\n\r\nx\0y\nlast";

	for (size_t piece = 1; piece < sizeof(input); piece++) {
		char all[128] = "";
		struct line_reader lines = { collect, all };

		for (size_t at = 0; at < sizeof(input) - 1; at += piece)
			line_reader_feed(&lines, input + at, MIN(piece, sizeof(input) - 1 - at));
		line_reader_finish(&lines);
		assert_string_equal(all, "<a><><red><1%><2%><><x y><last>");
	}
}

static void measure(void *context, const char *line)
{
	*(size_t *)context = strlen(line);
}

static void a_long_line_is_cut_between_characters(void **state)
{
	size_t length = 0;
	struct line_reader lines = { measure, &length };

	for (int i = 0; i < LINE_BYTES_MAX; i++)
		line_reader_feed(&lines, "€", 3);
	line_reader_finish(&lines);
	assert_int_equal(length, LINE_BYTES_MAX - LINE_BYTES_MAX % 3);
}

/* The commands with which the screen shows `text` in 8 cells. */
static const char *draw_held(struct paper *paper, struct lcd_screen *screen, const char *text)
{
	static const struct lcd_text_style style = { .scroll = LCD_SCROLL_MARQUEE,
						     .speed = LCD_SPEED_NORMAL };
	struct lcd_cells cells = { 0 };

	paper->log[0] = '\0';
	lcd_cells_append_string(&cells, text);
	lcd_draw_text(lcd_screen_surface(screen), (struct lcd_place){ .width = 8 }, cells.at,
		      cells.count, &style);
	lcd_screen_finish(screen);
	return paper->log;
}

static void lcdd_gets_a_turn_that_is_long_enough_for_one_pass(void **state)
{
	char endless[500] = "";
	struct paper paper;
	struct lcd_screen *screen;

	paper_init(&paper, 8, 1, false);
	screen = lcd_screen_new(&paper.server, "a");
	lcd_screen_set_duration(screen, 5 * SECOND);
	lcd_screen_hold(screen);
	assert_null(strstr(draw_held(&paper, screen, "nine long"), "-duration"));
	assert_contains(draw_held(&paper, screen, "twenty cells of text"), "-duration 72\n");
	memset(endless, 'x', sizeof(endless) - 1);
	assert_contains(draw_held(&paper, screen, endless), "-duration 480\n");
	assert_contains(draw_held(&paper, screen, "short"), "-duration 40\n");
	lcd_screen_free(screen);
	paper_finish(&paper);
}

/* Two texts share the first row, and a third has the second. Returns the commands. */
static const char *draw_three(struct paper *paper, struct lcd_screen *screen, const char *first)
{
	const char *const texts[] = { first, "to the right of it", "on the row below it" };
	const struct lcd_place places[] = { { 0, 0, 4 }, { 4, 0, 4 }, { 0, 1, 8 } };

	paper->log[0] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		struct lcd_cells cells = { 0 };

		lcd_cells_append_string(&cells, texts[i]);
		lcd_draw_text(lcd_screen_surface(screen), places[i], cells.at, cells.count,
			      &message_defaults.style);
	}
	lcd_screen_finish(screen);
	return paper->log;
}

static void a_text_that_starts_or_stops_scrolling_leaves_the_others_alone(void **state)
{
	struct paper paper;
	struct lcd_screen *screen;

	paper_init(&paper, 8, 2, true);
	screen = lcd_screen_new(&paper.server, "a");
	draw_three(&paper, screen, "ok");
	for (int i = 0; i < 4; i++) {
		const char *commands = draw_three(&paper, screen, i % 2 ? "ok" : "too long");

		assert_contains(commands, "widget_set");
		assert_null(strstr(commands, " it"));
	}
	assert_string_equal(paper_picture(&paper, "s1"), "|ok  to ~||on the ~|");
	lcd_screen_free(screen);
	paper_finish(&paper);
}

static void a_post_is_kept_by_glyphd_and_timed_by_lcdd(void **state)
{
	struct message message = { "Washer done", .options = message_defaults };
	struct lcd_message_slot slot = { "note" };
	struct paper paper;

	message.options.duration = 10 * SECOND;
	message.options.style.scroll = LCD_SCROLL_WRAP;
	paper_init(&paper, 8, 2, false);
	lcd_message_post(&paper.server, &slot, &message);
	lcd_message_post(&paper.server, &slot, &message);
	assert_contains(paper.log, "screen_set s2 -timeout 80\nscreen_del s1\n");
	assert_string_equal(paper_picture(&paper, "s2"), "|Washer  ||done    |");
	lcd_message_clear(&paper.server, &slot);
	paper_finish(&paper);

	paper_init(&paper, 8, 2, true);
	lcd_message_post(&paper.server, &slot, &message);
	lcd_message_clear(&paper.server, &slot);
	assert_contains(paper.log,
			"screen_keep s1 \"note\" 10.000000000\nscreen_del s1\nkept_del \"note\"\n");
	paper_finish(&paper);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(addresses_in_every_form),
		cmocka_unit_test(the_option_beats_the_environment),
		cmocka_unit_test(text_is_quoted_in_the_servers_encoding),
		cmocka_unit_test(the_longest_text_still_fits_a_command),
		cmocka_unit_test(lines_do_not_depend_on_how_they_arrive),
		cmocka_unit_test(a_long_line_is_cut_between_characters),
		cmocka_unit_test(lcdd_gets_a_turn_that_is_long_enough_for_one_pass),
		cmocka_unit_test(a_text_that_starts_or_stops_scrolling_leaves_the_others_alone),
		cmocka_unit_test(a_post_is_kept_by_glyphd_and_timed_by_lcdd),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
