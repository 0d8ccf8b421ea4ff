/* test_addresses.c - Bind and Allow values. No packet is sent. */
#include "config/addresses.h"
#include "tests/unit/unit.h"

static const struct sockaddr *address(const char *host)
{
	static struct bind_address parsed[BIND_MAX];

	assert_int_equal(bind_list_parse(host, 80, parsed), 1);
	return (const struct sockaddr *)&parsed[0].address;
}

static void a_peer_gets_in_if_a_network_holds_it(void **state)
{
	const char *list = "192.0.2.64/26, 198.51.100.7 2001:db8:8000::/33";

	assert_true(allow_list_is_valid(list));
	assert_true(allow_list_admits(list, address("192.0.2.64")));
	assert_true(allow_list_admits(list, address("192.0.2.127")));
	assert_true(allow_list_admits(list, address("::ffff:198.51.100.7")));
	assert_true(allow_list_admits(list, address("2001:db8:ffff::1")));
	assert_false(allow_list_admits(list, address("192.0.2.63")));
	assert_false(allow_list_admits(list, address("192.0.2.128")));
	assert_false(allow_list_admits(list, address("198.51.100.6")));
	assert_false(allow_list_admits(list, address("2001:db8:7fff::1")));
	assert_false(allow_list_admits("0.0.0.0/0", address("2001:db8::1")));
	assert_false(allow_list_admits(list, address("127.0.0.1")));
	assert_true(allow_list_admits("localhost", address("::1")));
	assert_false(allow_list_admits("localhost", address("192.0.2.1")));
	assert_true(allow_list_admits(NULL, address("192.0.2.1")));
}

static void loopback_is_local_in_every_spelling(void **state)
{
	assert_true(address_is_local(address("127.9.9.9")));
	assert_true(address_is_local(address("::1")));
	assert_true(address_is_local(address("::ffff:127.0.0.1")));
	assert_false(address_is_local(address("::127.0.0.1")));
	assert_false(address_is_local(address("0.0.0.0")));
}

static void wrong_lists_are_refused(void **state)
{
	static const char *const wrong[] = { "",	   "192.0.2.0/33", "::/129",  "192.0.2.0/",
					     "192.0.2/24", "192.0.2.0/-1", "printer", "::1 x" };

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		assert_false(allow_list_is_valid(wrong[i]));
		assert_false(bind_list_is_valid(wrong[i]));
	}
	assert_true(bind_list_is_valid("localhost, 192.0.2.1"));
	assert_true(bind_list_is_valid("none"));
}

static void addresses_are_written_with_their_port(void **state)
{
	char text[ADDRESS_TEXT_SIZE];

	assert_string_equal(address_text(address("192.0.2.1"), text), "192.0.2.1:80");
	assert_string_equal(address_text(address("::1"), text), "[::1]:80");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_peer_gets_in_if_a_network_holds_it),
		cmocka_unit_test(loopback_is_local_in_every_spelling),
		cmocka_unit_test(wrong_lists_are_refused),
		cmocka_unit_test(addresses_are_written_with_their_port),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
