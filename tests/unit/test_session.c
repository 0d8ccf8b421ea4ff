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

/* Sends a command without a pause of its own until the server paces it. Returns how often. */
static int repeat(struct peer *peer, const char *first, const char *second)
{
	int count = 1;

	for (; count < 1000; count++, pass(MILLISECOND / 10)) {
		ask(peer, "%s", count % 2 ? first : second);
		if (pace(peer, false))
			break;
	}
	return count;
}

#define EVERYTHING                                                                                 \
	"widget_add s w string\nclient_set -name n\nmenu_add_item {} i slider\n"                   \
	"glyph_set g x 0 0 0 0 0 0 0 0"

static void a_client_that_changes_nothing_is_paced_and_one_that_does_is_not(void **state)
{
	static const char *const pairs[][2] = {
		{ "widget_set s w 1 1 a", "widget_set s w 1 1 b" },
		{ "screen_set s -name a", "screen_set s -name b" },
		{ "screen_set s -priority info -timeout 80", "screen_set s -priority alert" },
		{ "screen_set s -backlight on", "screen_set s -backlight off" },
		{ "backlight on", "backlight off" },
		{ "client_set -name a", "client_set -name b" },
		{ "menu_set_item {} i -value 1", "menu_set_item {} i -value 2" },
		{ "glyph_set g x 1 0 0 0 0 0 0 0", "glyph_set g x 2 0 0 0 0 0 0 0" },
		{ "screen_add t", "screen_del t" },
		{ "client_del_key A", "client_add_key A" },
		{ "noop", "backlight toggle\nbacklight on\nbacklight off" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		struct peer *peer;

		serve("8x2", "");
		peer = join_with_screen(EVERYTHING);
		assert_in_range(repeat(peer, pairs[i][0], pairs[i][0]), 32, 64);
		assert_int_equal(repeat(peer, pairs[i][1], pairs[i][0]), 1000);
	}
}

static void a_loop_that_sets_itself_up_again_each_time_is_paced(void **state)
{
	static const char *const commands[] = { "client_add_key A", "key_add s A", "screen_add s",
						"widget_add s w string" };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		serve("8x2", "[limits]\nMaxWidgets=2\n");
		assert_in_range(repeat(join_with_screen(""), commands[i], commands[i]), 32, 64);
	}
}

static void pacing_lasts_until_the_client_pauses_by_itself(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join();
	repeat(peer, "noop", "noop");
	for (int i = 0; i < 100; i++) {
		pass(32 * MILLISECOND);
		ask(peer, "noop");
		assert_int_equal(pace(peer, false), SECOND / 25);
	}
	pass(100 * MILLISECOND);
	assert_in_range(repeat(peer, "noop", "noop"), 32, 64);
}

static void a_whole_screen_may_be_sent_again_now_and_then(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join_with_screen("");
	for (int i = 0; i < 300; i++)
		tell(peer, "widget_add s %d string", i);
	for (int round = 0; round < 10; round++, pass(100 * MILLISECOND)) {
		for (int i = 0; i < 300; i++) {
			tell(peer, "widget_set s %d 1 1 same", i);
			assert_int_equal(pace(peer, false), 0);
		}
	}
}

static void changes_are_not_left_waiting_behind_a_backlog(void **state)
{
	struct peer *peer;

	serve("8x2", "");
	peer = join_with_screen("widget_add s w string");
	for (int batch = 0; batch < 500; batch++, pass(10 * MILLISECOND)) {
		tell(peer, "widget_set s w 1 1 {second %d}", MIN(batch / 100, 2));
		assert_int_equal(pace(peer, true) > 0, batch >= 400);
	}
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
		cmocka_unit_test(a_client_that_changes_nothing_is_paced_and_one_that_does_is_not),
		cmocka_unit_test(a_loop_that_sets_itself_up_again_each_time_is_paced),
		cmocka_unit_test(pacing_lasts_until_the_client_pauses_by_itself),
		cmocka_unit_test(a_whole_screen_may_be_sent_again_now_and_then),
		cmocka_unit_test(changes_are_not_left_waiting_behind_a_backlog),
	};

	return cmocka_run_group_tests(tests, NULL, stop_serving);
}
