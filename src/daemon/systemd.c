/* systemd.c - readiness, the watchdog and socket activation. */
#include "daemon/systemd.h"

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/macros.h"
#include "base/text/number.h"

/* The variable's value if it is a positive number, else 0. */
static int64_t env_number(const char *variable)
{
	const char *text = getenv(variable);
	int64_t value;

	return text && number_strict(text, &value) == 0 && value > 0 ? value : 0;
}

int systemd_socket_count(void)
{
	return env_number("LISTEN_PID") == getpid() ? (int)MIN(env_number("LISTEN_FDS"), 1024) : 0;
}

bool systemd_is_supervised(void)
{
	return getenv("NOTIFY_SOCKET") || systemd_socket_count() > 0;
}

void systemd_notify(const char *state)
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

void systemd_notify_reloading(void)
{
	char state[64];

	snprintf(state, sizeof(state), "RELOADING=1\nMONOTONIC_USEC=%" PRId64,
		 clock_now() / MICROSECOND);
	systemd_notify(state);
}

nsec_t systemd_watchdog_interval(void)
{
	int64_t pid = env_number("WATCHDOG_PID");

	if (pid && pid != getpid())
		return 0;
	return MIN(env_number("WATCHDOG_USEC"), INT32_MAX) * MICROSECOND / 4;
}
