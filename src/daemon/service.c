/* service.c - talks to systemd. */
#include "daemon/service.h"

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/macros.h"
#include "base/number.h"

/* The variable's value if it is a positive number, else 0. */
static int64_t number_from(const char *variable)
{
	const char *text = getenv(variable);
	int64_t value;

	return text && number_strict(text, &value) == 0 && value > 0 ? value : 0;
}

int service_socket_count(void)
{
	return number_from("LISTEN_PID") == getpid() ? (int)MIN(number_from("LISTEN_FDS"), 1024)
						     : 0;
}

bool service_is_supervised(void)
{
	return getenv("NOTIFY_SOCKET") || service_socket_count() > 0;
}

void service_notify(const char *state)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	size_t length = path ? strlen(path) : 0;
	int fd;

	if (length == 0 || length >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, length);
	if (path[0] == '@')
		address.sun_path[0] = '\0'; /* the abstract namespace */

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&address,
	       (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length));
	close(fd);
}

void service_notify_reloading(void)
{
	char state[64];

	snprintf(state, sizeof(state), "RELOADING=1\nMONOTONIC_USEC=%" PRId64,
		 clock_now() / MICROSECOND);
	service_notify(state);
}

nsec_t service_watchdog_interval(void)
{
	int64_t meant_for = number_from("WATCHDOG_PID");

	if (meant_for && meant_for != getpid())
		return 0;
	return MIN(number_from("WATCHDOG_USEC"), INT32_MAX) * MICROSECOND / 2;
}
