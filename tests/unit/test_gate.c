/* test_gate.c - the allow-list on the web port, with loopback peers that claim to be elsewhere. */
#include <arpa/inet.h>
#include <errno.h>
#include <event2/event.h>
#include <event2/http.h>
#include <string.h>
#include <unistd.h>

#include "tests/unit/unit.h"
#include "web/gate.h"

/* Linked in place of getpeername(), since real loopback peers are always let in. */
int __wrap_getpeername(int fd, struct sockaddr *address, socklen_t *length);

int __wrap_getpeername(int fd, struct sockaddr *address, socklen_t *length)
{
	struct sockaddr_in peer = { .sin_family = AF_INET };

	inet_pton(AF_INET, "192.0.2.7", &peer.sin_addr);
	memcpy(address, &peer, sizeof(peer));
	*length = sizeof(peer);
	return 0;
}

static void on_request(struct evhttp_request *request, void *context)
{
	evhttp_send_reply(request, HTTP_NOCONTENT, NULL, NULL);
}

static int listen_on_loopback(struct sockaddr_in *address)
{
	int fd = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
	socklen_t length = sizeof(*address);

	*address = (struct sockaddr_in){ .sin_family = AF_INET,
					 .sin_addr = { htonl(INADDR_LOOPBACK) } };
	assert_int_equal(bind(fd, (struct sockaddr *)address, length), 0);
	assert_int_equal(listen(fd, 1), 0);
	assert_int_equal(getsockname(fd, (struct sockaddr *)address, &length), 0);
	return fd;
}

static bool is_answered(const char *allow)
{
	static const char request[] = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";
	struct sockaddr_in address;
	struct sockets sockets = { { listen_on_loopback(&address) }, 1 };
	struct settings settings = { .allow = allow };
	struct event_base *loop = event_base_new();
	struct gate *gate = gate_new(loop, &sockets, &settings, on_request, NULL);
	int client = socket(AF_INET, SOCK_STREAM, 0);
	ssize_t received;

	assert_int_equal(connect(client, (struct sockaddr *)&address, sizeof(address)), 0);
	assert_int_equal(write(client, request, strlen(request)), strlen(request));
	do {
		event_base_loop(loop, EVLOOP_NONBLOCK);
		received = recv(client, &(char){ 0 }, 1, MSG_DONTWAIT);
	} while (received < 0 && errno == EAGAIN);

	close(client);
	gate_free(gate);
	event_base_free(loop);
	close(sockets.fds[0]);
	return received > 0;
}

static void only_listed_peers_are_answered(void **state)
{
	captured_log_reset();
	assert_true(is_answered(NULL));
	assert_true(is_answered("192.0.2.0/24"));
	assert_string_equal(captured_log(), "");
	assert_false(is_answered("198.51.100.0/24"));
	assert_contains(captured_log(), "192.0.2.7:0 turned away: its address is not in Allow");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_listed_peers_are_answered),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
