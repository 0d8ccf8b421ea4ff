/* test_session.c - lines in any pieces, hostile text, and every limit. */
#include <string.h>

#include "protocol/words.h"
#include "tests/unit/served.h"

#define NOOP "noop complete\n"

#define SEND(peer, literal) send_bytes(peer, literal, sizeof(literal) - 1)

static void lines_end_in_lf_cr_or_nul_and_blank_ones_get_no_reply(void **state)
{
	serve("8x2", "");
	assert_string_equal(SEND(join(), "noop\nnoop\rnoop\0noop\r\n\n \t \n"),
			    NOOP NOOP NOOP NOOP);
}

static void lines_may_arrive_in_any_pieces(void **state)
{
	static const char talk[] = "screen_add a\r\ntest_func \"b c\" {d}\0screen_del a\nnoop\n";
	struct dice dice = { 1 };
	struct peer *peer;

	serve("8x2", "");
	peer = join();
	for (int round = 0; round < 200; round++) {
		char replies[256] = "";

		for (size_t at = 0, piece; at < sizeof(talk) - 1; at += piece) {
			size_t used = strlen(replies);

			piece = dice_roll(&dice, 9) + 1;
			piece = MIN(piece, sizeof(talk) - 1 - at);
			snprintf(replies + used, sizeof(replies) - used, "%s",
				 send_bytes(peer, talk + at, piece));
		}
		assert_string_equal(replies, "success\ntest_func_func:  0 -> test_func\n"
					     "test_func_func:  1 -> b c\ntest_func_func:  2 -> d\n"
					     "success\n" NOOP);
	}
}

static void a_line_too_long_gets_one_error_and_is_skipped(void **state)
{
	struct peer *peer;
	char block[1000];

	serve("8x2", "");
	peer = join();
	assert_string_equal(ask(peer, "noop %0*d", LINE_LENGTH_MAX - 5, 0), NOOP);
	assert_string_equal(ask(peer, "noop %0*d\nnoop", LINE_LENGTH_MAX - 4, 0),
			    "huh? Limit reached: line length\n" NOOP);

	memset(block, 'x', sizeof(block));
	for (int i = 0; i < 10000; i++)
		assert_string_equal(send_bytes(peer, block, sizeof(block)),
				    i == 8 ? "huh? Limit reached: line length\n" : "");
	assert_string_equal(ask(peer, "bye\nnoop"), NOOP);
}

static void a_web_request_ends_the_session_whatever_follows(void **state)
{
	serve("8x2", "");
	assert_string_equal(ask(join_remotely(), "POST / HTTP/1.1\r\n\r\nhello"), "");
	assert_string_equal(ask(join_remotely(), "\r\nPOST /%09000d HTTP/1.1\r\nhello", 0), "");
	assert_string_equal(ask(join_remotely(), "\x16\x03\x01\nhello"), "");
	assert_contains(captured_log(), "it sent a web request");
	assert_string_equal(ask(join(), "GET /"), "huh? Invalid command \"GET\"\n");
}

static void no_id_or_name_can_forge_a_line(void **state)
{
	struct peer *peer;

	serve("8x2", "ServerScreen=no\n");
	peer = join();
	tell(peer, "client_set -name \"a\\\"\\nsuccess\\\\\xe9\"\nscreen_add a\\r\\nkey\\ X");
	pass(MOMENT);
	assert_string_equal(heard(peer), "listen a\\r\\nkey X\n");
	assert_contains(ask(peer, "status"), " name \"a\\\"?success\\\\é\" peer ");
}

static void a_word_is_cut_between_characters(void **state)
{
	serve("8x2", "");
	assert_string_equal(ask(join(), "%039dé", 0),
			    "huh? Invalid command \"000000000000000000000000000000000000000\"\n");
}

static void only_local_peers_may_look_inside(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join_remotely();
	tell(peer, "hello");
	assert_string_equal(ask(peer, "status\nsnapshot\nversion"),
			    "huh? Only local clients may ask for status\n"
			    "huh? Only local clients may ask for snapshot\n" PACKAGE_STRING "\n");
}

/*
 * Sends a command, in which each '@' is its number and each '<' the one before,
 * until it is refused and then many times more. Returns how many were accepted.
 */
static int fill(struct peer *peer, const char *pattern, const char *limit)
{
	char refusal[64];
	int accepted = 0;

	snprintf(refusal, sizeof(refusal), "huh? Limit reached: %s\n", limit);
	for (int attempt = 1; attempt <= accepted + 2000; attempt++) {
		char command[256];
		size_t used = 0;
		const char *reply;

		for (const char *at = pattern; *at; at++)
			used += (size_t)(*at == '@' || *at == '<'
						 ? sprintf(command + used, "%d",
							   accepted + (*at == '@'))
						 : sprintf(command + used, "%c", *at));
		reply = ask(peer, "%s", command);
		if (strcmp(reply, "success\n") == 0)
			assert_int_equal(++accepted, attempt);
		else
			assert_memory_equal(reply, refusal, strlen(refusal));
	}
	return accepted;
}

static void each_count_is_limited_and_the_limit_is_named(void **state)
{
	static const struct {
		const char *before, *command, *limit;
		int allowed;
	} cases[] = {
		{ "", "screen_add @", "MaxScreens", 256 },
		{ "screen_add s", "widget_add s @ string", "MaxWidgets", 2048 },
		{ "screen_add s", "widget_add s same title", "MaxWidgets", 2048 },
		{ "screen_add s\nwidget_add s 0 frame", "widget_add s @ frame -in <", "frame depth",
		  15 },
		{ "", "client_add_key @", "MaxKeys", 256 },
		{ "screen_add s", "key_add s @", "MaxKeys", 256 },
		{ "client_set -name n", "menu_add_item {} @ ip", "MaxMenuItems", 4096 },
		{ "client_set -name n\nmenu_add_item {} 0 menu", "menu_add_item < @ menu",
		  "menu depth", 31 },
		{ "", "glyph_set @ x 0 0 0 0 0 0 0 0", "MaxGlyphs", 64 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct peer *greedy, *other;

		serve("8x2", "");
		greedy = join();
		other = join();
		tell(greedy, "%s", cases[i].before);
		assert_int_equal(fill(greedy, cases[i].command, cases[i].limit), cases[i].allowed);
		tell(other, "%s", cases[i].before);
		assert_int_equal(fill(other, cases[i].command, cases[i].limit), cases[i].allowed);
	}
}

static void kept_screens_are_limited_but_can_always_be_replaced(void **state)
{
	struct peer *peer;

	serve("8x2", "[limits]\nMaxKeptScreens=2\n");
	peer = join();
	tell(peer, "screen_add s\nscreen_keep s a\nscreen_add s\nscreen_keep s b\nscreen_add s");
	assert_string_equal(ask(peer, "screen_keep s c"), "huh? Limit reached: MaxKeptScreens\n");
	tell(peer, "screen_keep s a");
}

/* Adds strings of 2000 letters, which take 8000 bytes, until one is refused. Returns how many. */
static int fill_memory(struct peer *peer, const char *limit)
{
	const char *reply = ask(peer, "screen_add s");
	int count = 0;

	for (; !strstr(reply, "huh?"); count++)
		reply = ask(peer, "widget_add s %d string\nwidget_set s %d 1 1 %02000d", count,
			    count, 0);
	assert_contains(reply, limit);
	return count - 1;
}

static void memory_is_limited_for_a_client_and_for_all(void **state)
{
	struct peer *first;

	serve("8x2", "[limits]\nMaxClientMemory=100\nMaxTotalMemory=250\n");
	first = join();
	assert_int_equal(fill_memory(first, "Limit reached: MaxClientMemory"), 12);
	assert_int_equal(fill_memory(join(), "Limit reached: MaxClientMemory"), 12);
	assert_in_range(fill_memory(join(), "Limit reached: MaxTotalMemory"), 5, 6);
	assert_in_range(served_core()->model.account.used, 240 * 1024, 251 * 1024);

	/* Keeping a screen is no way round the total, and freeing makes room again. */
	tell(first, "screen_keep s big");
	assert_int_equal(fill_memory(first, "Limit reached: MaxTotalMemory"), 0);
	tell(first, "screen_del s\nkept_del big");
	assert_int_equal(fill_memory(first, "Limit reached: MaxClientMemory"), 12);
}

static void kept_screens_share_one_clients_allowance(void **state)
{
	struct peer *peer;

	serve("8x2", "[limits]\nMaxClientMemory=100\n");
	peer = join();
	assert_int_equal(fill_memory(peer, "MaxClientMemory"), 12);
	tell(peer, "screen_keep s first");
	leave(peer);

	peer = join();
	assert_int_equal(fill_memory(peer, "MaxClientMemory"), 12);
	assert_string_equal(ask(peer, "screen_keep s second"),
			    "huh? Limit reached: MaxClientMemory\n");
	/* The screen is still the client's, and may replace the other. */
	tell(peer, "screen_keep s first\nscreen_add s\nscreen_keep s small");
}

static void an_unfinished_line_counts_unless_it_is_short(void **state)
{
	static char line[6000];
	struct peer *peer, *other;

	memset(line, 'x', sizeof(line));
	serve("8x2", "[limits]\nMaxClientMemory=100\nMaxTotalMemory=108\n");
	peer = join();
	other = join();
	fill_memory(peer, "MaxClientMemory");
	assert_string_equal(send_bytes(peer, line, sizeof(line)),
			    "huh? Limit reached: MaxClientMemory\n");
	assert_string_equal(ask(peer, "rest of it\nnoop"), "noop complete\n");

	assert_string_equal(send_bytes(other, line, sizeof(line)), "");
	assert_string_equal(send_bytes(join(), line, sizeof(line)),
			    "huh? Limit reached: MaxTotalMemory\n");

	for (int i = 0; !strstr(ask(peer, "client_add_key %d", i), "huh?"); i++)
		continue;
	assert_string_equal(send_bytes(peer, "screen_", 7), "");
	assert_string_equal(ask(peer, "del s"), "success\n");
}

/* Sends a command as soon as the last is answered, and waits as the connection would. */
static nsec_t round_trip(struct peer *peer, const char *command)
{
	nsec_t pause;

	ask(peer, "%s", command);
	pause = pace(peer, false);
	pass(pause + 50 * MICROSECOND);
	return pause;
}

static struct peer *with_bars(int count)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join_with_screen("");
	for (int i = 0; i < count; i++)
		assert_int_equal(round_trip(peer, "widget_add s w hbar"), 0);
	return peer;
}

static void any_loop_gets_a_burst_and_then_a_steady_rate(void **state)
{
	static const char *const loops[][2] = {
		{ "noop", "noop" },
		{ "widget_set s w 1 1 1", "widget_set s w 1 1 2" },
		{ "widget_set s w 1 1 0", "widget_set s w 1 1 9" },
		{ "widget_del s w", "widget_add s w hbar" },
		{ "screen_add t", "screen_del t" },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(loops); i++) {
		struct peer *peer = with_bars(i % 2 ? 1 : 100);
		nsec_t paused = 0;
		int count = 0;

		while (!round_trip(peer, loops[i / 2][count % 2]))
			assert_in_range(++count, 1, 1500);
		assert_in_range(count, 1000, 1500);
		for (count = 0; paused < SECOND; count++)
			paused += round_trip(peer, loops[i / 2][count % 2]);
		assert_in_range(count, 32, i % 2 ? 200 : 700);
	}
}

static void a_client_with_no_picture_still_gets_more_replies_than_from_lcdd(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join();
	while (!round_trip(peer, "noop"))
		continue;
	for (int i = 0; i < 100; i++)
		assert_in_range(round_trip(peer, "noop"), 1, SECOND / 33);
	pass(60 * SECOND);
	for (int i = 0; i < 1000; i++)
		assert_int_equal(round_trip(peer, "noop"), 0);
}

static void a_meter_of_20_bars_at_30_frames_a_second_is_not_slowed(void **state)
{
	struct peer *peer = with_bars(20);

	for (int frame = 0; frame < 900; frame++, pass(SECOND / 30 - 20 * 50 * MICROSECOND))
		for (int bar = 0; bar < 20; bar++)
			assert_int_equal(round_trip(peer, "widget_set s w 1 1 1"), 0);
}

static void a_loop_of_whole_frames_gets_about_lcdds_rate(void **state)
{
	struct peer *peer = with_bars(20);
	nsec_t paused = 0;
	int frames = 0;

	for (; paused<10 * SECOND; frames += paused> 0) {
		for (int bar = 1; bar < 20; bar++)
			ask(peer, "widget_set s w 1 1 %d", bar);
		paused += round_trip(peer, "widget_set s w 1 1 20");
	}
	assert_in_range(frames, 320, 350);
}

static void setting_up_a_large_screen_or_menu_is_not_slowed(void **state)
{
	struct peer *peer = with_bars(2000);
	char command[64];

	tell(peer, "client_set -name n");
	for (int i = 0; i < 2000; i++) {
		assert_int_equal(round_trip(peer, "widget_set s w 1 1 1"), 0);
		snprintf(command, sizeof(command), "menu_add_item {} %d action", i);
		assert_int_equal(round_trip(peer, command), 0);
	}
}

static void a_client_that_sends_far_ahead_is_not_slowed(void **state)
{
	struct peer *peer = with_bars(1);

	for (int read = 0; read < 10000; read++)
		assert_int_equal(pace(peer, read % 100 == 0), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(lines_end_in_lf_cr_or_nul_and_blank_ones_get_no_reply),
		cmocka_unit_test(lines_may_arrive_in_any_pieces),
		cmocka_unit_test(a_line_too_long_gets_one_error_and_is_skipped),
		cmocka_unit_test(a_web_request_ends_the_session_whatever_follows),
		cmocka_unit_test(no_id_or_name_can_forge_a_line),
		cmocka_unit_test(a_word_is_cut_between_characters),
		cmocka_unit_test(only_local_peers_may_look_inside),
		cmocka_unit_test(each_count_is_limited_and_the_limit_is_named),
		cmocka_unit_test(kept_screens_are_limited_but_can_always_be_replaced),
		cmocka_unit_test(memory_is_limited_for_a_client_and_for_all),
		cmocka_unit_test(kept_screens_share_one_clients_allowance),
		cmocka_unit_test(an_unfinished_line_counts_unless_it_is_short),
		cmocka_unit_test(any_loop_gets_a_burst_and_then_a_steady_rate),
		cmocka_unit_test(a_client_with_no_picture_still_gets_more_replies_than_from_lcdd),
		cmocka_unit_test(a_meter_of_20_bars_at_30_frames_a_second_is_not_slowed),
		cmocka_unit_test(a_loop_of_whole_frames_gets_about_lcdds_rate),
		cmocka_unit_test(setting_up_a_large_screen_or_menu_is_not_slowed),
		cmocka_unit_test(a_client_that_sends_far_ahead_is_not_slowed),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
