/* test_wrap.c - scroll=wrap, as its reader sees it. */
#include <string.h>

#include "tests/unit/messages.h"

#define SENTENCE "The washing machine in the cellar has finished; please empty it before noon"

/* A slow reader's pace. */
#define TIME_PER_CHARACTER (SECOND / 15)

struct page {
	char text[CANVAS_MAX_CELLS * 2];
	nsec_t time;
};

/* Waits until the picture changes, or gives up. */
static struct page read_page(void)
{
	struct page page = { 0 };

	snprintf(page.text, sizeof(page.text), "%s", picture());
	for (; strcmp(picture(), page.text) == 0 && page.time < 30 * SECOND; page.time += FRAME)
		pass(FRAME);
	return page;
}

static void show(const char *size, const char *config, const char *text, const char *options)
{
	serve(size, config);
	post("a", text, options);
	pass(MOMENT);
}

static void a_sentence_turns_its_pages_in_order_and_then_starts_again(void **state)
{
	show("16x2", STILL, SENTENCE, "scroll=wrap");
	assert_string_equal(read_page().text, "The washing     |machine in the  ");
	assert_string_equal(read_page().text, "cellar has      |finished; please");
	assert_false(kept("a")->seen);
	assert_string_equal(read_page().text, "empty it before |noon            ");
	assert_string_equal(picture(), "The washing     |machine in the  ");
	assert_true(kept("a")->seen);
}

static int seconds_until_seen(const char *config, const char *options)
{
	int seconds = 0;

	for (show("16x2", config, SENTENCE, options); !kept("a")->seen; seconds++)
		pass(SECOND);
	return seconds;
}

static void it_is_read_sooner_than_a_marquee_whatever_the_frame(void **state)
{
	assert_true(seconds_until_seen(STILL, "scroll=marquee") > 20);
	assert_in_range(seconds_until_seen(STILL, "scroll=wrap"), 8, 10);
	assert_in_range(seconds_until_seen(STILL "FrameInterval=20000\n", "scroll=wrap"), 8, 10);
	assert_in_range(seconds_until_seen(STILL, "scroll=wrap speed=fast"), 5, 7);
}

static void in_a_rotation_a_turn_is_long_enough_for_all_its_pages(void **state)
{
	static const char *const texts[] = { SENTENCE, SENTENCE ". " SENTENCE };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		show("40x2", STILL "WaitTime=2\n", "other", "");
		post("b", texts[i], "scroll=wrap duration=1");
		assert_contains(read_page().text, "other");
		for (size_t page = 0; page <= i; page++)
			assert_true(read_page().time > 5 * SECOND);
		assert_null(kept("b"));
		assert_true(read_page().time == 30 * SECOND);
	}
}

static void rows_break_where_a_reader_expects(void **state)
{
	static const char *const cases[][2] = {
		{ "on 2026-12-25", "on        |2026-12-25|          " },
		{ "backup-server-01", "backup-   |server-01 |          " },
		{ "-1234567890", "-123456789|0         |          " },
		{ "\none\n\ntwo\n\n\n", "one       |          |two       " },
		{ "  indented by   two", "  indented|by   two  |          " },
		{ "0123456789 \nnext", "0123456789|next      |          " },
		{ "it is 21\u00a0°C", "it is     |21\u00a0°C     |          " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		show("10x3", STILL, cases[i][0], "scroll=wrap");
		assert_string_equal(picture(), cases[i][1]);
		assert_true(read_page().time == 30 * SECOND);
	}
}

/* Copies what is neither a blank nor the end of a row. Returns how many there were. */
static int append_letters(char *to, const char *from)
{
	int count = 0;

	for (to += strlen(to); *from; from++)
		if (!strchr(" \n|", *from))
			to[count++] = *from;
	to[count] = '\0';
	return count;
}

static void any_text_is_shown_whole_and_for_long_enough_before_it_expires(void **state)
{
	static const char *const sizes[] = { "8x1", "16x1", "16x2", "20x4", "40x2" };
	struct dice dice = { 1 };

	for (int round = 0; round < 200; round++) {
		char text[400] = "", wanted[sizeof(text)] = "", seen[2 * sizeof(text)] = "";

		/* The letters run on, so that no two pages look alike. */
		for (unsigned i = 0, length = 1 + dice_roll(&dice, sizeof(text) - 1); i < length;
		     i++)
			text[i] = (char)(i && dice_roll(&dice, 6) == 0
						 ? " \n"[dice_roll(&dice, 8) == 0]
						 : 'a' + (int)(i % 26));
		append_letters(wanted, text);
		show(sizes[dice_roll(&dice, ARRAY_SIZE(sizes))], STILL, text,
		     "scroll=wrap align=center duration=1");
		while (kept("a")) {
			struct page page = read_page();
			int letters = append_letters(seen, page.text);

			assert_true(letters > 0 && strlen(seen) <= strlen(wanted));
			assert_true(page.time >= letters * TIME_PER_CHARACTER);
		}
		assert_string_equal(seen, wanted);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_sentence_turns_its_pages_in_order_and_then_starts_again),
		cmocka_unit_test(it_is_read_sooner_than_a_marquee_whatever_the_frame),
		cmocka_unit_test(in_a_rotation_a_turn_is_long_enough_for_all_its_pages),
		cmocka_unit_test(rows_break_where_a_reader_expects),
		cmocka_unit_test(any_text_is_shown_whole_and_for_long_enough_before_it_expires),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
