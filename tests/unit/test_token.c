/* test_token.c - the web port's token check, on an injected clock. */
#include <arpa/inet.h>

#include "tests/unit/unit.h"
#include "web/token.h"

#define TOKEN "0123456789abcdef"
#define START (1000 * SECOND)

static enum token_verdict check(struct token_guard *guard, const char *header, uint32_t host,
				nsec_t now)
{
	struct sockaddr_in peer = { .sin_family = AF_INET, .sin_addr.s_addr = htonl(host) };

	captured_log_reset();
	return token_check(guard, TOKEN, header, (struct sockaddr *)&peer, now);
}

/* How many guesses are compared, of one each millisecond for a minute. */
static int guesses_compared(uint32_t hosts)
{
	struct token_guard guard = { 0 };
	int compared = 0;

	for (uint32_t ms = 0; ms < 60000; ms++)
		compared += check(&guard, "Bearer guess", ms % hosts, START + ms * MILLISECOND) ==
			    TOKEN_WRONG;
	return compared;
}

static void an_address_gets_five_guesses_and_then_one_a_second(void **state)
{
	assert_int_equal(guesses_compared(1), 5 + 59);
}

static void many_addresses_share_a_bound(void **state)
{
	assert_in_range(guesses_compared(60000), 1, TOKEN_BUCKETS * (5 + 60));
}

static void the_right_token_waits_a_second_at_most(void **state)
{
	struct token_guard guard = { 0 };

	for (int i = 0; i < 1000; i++)
		check(&guard, "Bearer guess", 1, START);
	assert_int_equal(check(&guard, "Bearer " TOKEN, 1, START), TOKEN_THROTTLED);
	assert_int_equal(check(&guard, "Bearer " TOKEN, 2, START), TOKEN_RIGHT);
	for (int i = 0; i < 1000; i++)
		assert_int_equal(check(&guard, "Bearer " TOKEN, 1, START + SECOND), TOKEN_RIGHT);
}

static void a_sender_with_an_old_token_does_not_hold_up_the_others(void **state)
{
	struct token_guard guard = { 0 };

	for (nsec_t now = START; now < START + 3600 * SECOND; now += 2 * SECOND) {
		assert_int_equal(check(&guard, "Bearer old", 1, now), TOKEN_WRONG);
		assert_int_equal(check(&guard, "Bearer " TOKEN, 1, now), TOKEN_RIGHT);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_address_gets_five_guesses_and_then_one_a_second),
		cmocka_unit_test(many_addresses_share_a_bound),
		cmocka_unit_test(the_right_token_waits_a_second_at_most),
		cmocka_unit_test(a_sender_with_an_old_token_does_not_hold_up_the_others),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
