/* test_lifetime.c - how long glyphctl leaves a screen up, and whether it was seen. */
#include "clients/glyphctl/lifetime.h"
#include "tests/unit/unit.h"

/* Started at 100 s. */
static struct ctl_lifetime started(int seconds, bool is_alert, nsec_t pass, bool visible)
{
	struct ctl_lifetime lifetime = { seconds * SECOND, is_alert, pass };

	ctl_lifetime_set_visible(&lifetime, visible, 90 * SECOND);
	ctl_lifetime_start(&lifetime, 100 * SECOND);
	return lifetime;
}

static void an_alert_counts_only_its_turns(void **state)
{
	struct ctl_lifetime alert = started(10, true, 0, true);

	assert_int_equal(ctl_lifetime_end(&alert), 110 * SECOND);
	ctl_lifetime_set_visible(&alert, false, 104 * SECOND);
	assert_int_equal(ctl_lifetime_end(&alert), 170 * SECOND);
	ctl_lifetime_set_visible(&alert, true, 108 * SECOND);
	assert_int_equal(ctl_lifetime_end(&alert), 114 * SECOND);
	ctl_lifetime_set_visible(&alert, false, 114 * SECOND);
	assert_int_equal(ctl_lifetime_end(&alert), 114 * SECOND);
	assert_true(ctl_lifetime_was_seen(&alert));
}

static void an_alert_that_is_covered_gives_up_unseen(void **state)
{
	struct ctl_lifetime alert = started(0, true, 0, false);

	assert_int_equal(ctl_lifetime_end(&alert), 160 * SECOND);
	assert_false(ctl_lifetime_was_seen(&alert));

	alert = started(10, true, 0, true);
	ctl_lifetime_set_visible(&alert, false, 100 * SECOND + 20 * MILLISECOND);
	assert_false(ctl_lifetime_was_seen(&alert));
}

static void a_pass_is_waited_for_up_to_the_bound(void **state)
{
	for (int is_alert = 0; is_alert <= 1; is_alert++) {
		struct ctl_lifetime lifetime = started(2, is_alert, 15 * SECOND, true);

		assert_int_equal(ctl_lifetime_end(&lifetime), 115 * SECOND);
		lifetime.pass = NEVER;
		assert_int_equal(ctl_lifetime_end(&lifetime), 162 * SECOND);
		lifetime.pass = 0;
		assert_int_equal(ctl_lifetime_end(&lifetime), 102 * SECOND);
	}
}

static void another_screen_does_not_wait_while_it_is_covered(void **state)
{
	struct ctl_lifetime lifetime = started(2, false, NEVER, false);

	assert_int_equal(ctl_lifetime_end(&lifetime), 102 * SECOND);
	assert_false(ctl_lifetime_was_seen(&lifetime));
}

static void only_an_alert_makes_up_for_an_outage(void **state)
{
	for (int is_alert = 0; is_alert <= 1; is_alert++) {
		struct ctl_lifetime lifetime = started(10, is_alert, 0, true);

		ctl_lifetime_set_visible(&lifetime, false, 103 * SECOND);
		ctl_lifetime_set_visible(&lifetime, true, 500 * SECOND);
		ctl_lifetime_start(&lifetime, 500 * SECOND);
		assert_int_equal(MAX(ctl_lifetime_end(&lifetime), 500 * SECOND),
				 (is_alert ? 507 : 500) * SECOND);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_alert_counts_only_its_turns),
		cmocka_unit_test(an_alert_that_is_covered_gives_up_unseen),
		cmocka_unit_test(a_pass_is_waited_for_up_to_the_bound),
		cmocka_unit_test(another_screen_does_not_wait_while_it_is_covered),
		cmocka_unit_test(only_an_alert_makes_up_for_an_outage),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
