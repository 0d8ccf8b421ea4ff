/* test_log.c - what outsiders can and cannot do to the log. */
#include "base/os/log.h"
#include "tests/unit/unit.h"

static void control_characters_are_escaped(void **state)
{
	captured_log_reset();
	log_error("client %s", "é\nglyphd: forged\x1b[2J\xff");
	log_info("too quiet to be written");
	assert_string_equal(captured_log(), "client é\\x0aglyphd: forged\\x1b[2J\\xff\n");
}

static void a_flood_is_cut_short_and_counted(void **state)
{
	struct log_limit limit = { 0 };

	captured_log_reset();
	for (int i = 0; i < 1000; i++)
		log_limited(&limit, SECOND + i * MILLISECOND, LEVEL_WARNING, "%d", i);
	assert_string_equal(captured_log(), "0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n");

	captured_log_reset();
	log_limited(&limit, 61 * SECOND, LEVEL_WARNING, "again");
	assert_string_equal(captured_log(), "990 messages like the next were left out\nagain\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(control_characters_are_escaped),
		cmocka_unit_test(a_flood_is_cut_short_and_counted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
