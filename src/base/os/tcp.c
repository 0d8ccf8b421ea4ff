/* tcp.c - the socket options that the server and its clients share. */
#include "base/os/tcp.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#define PROBE_INTERVAL_SECONDS 10

static int set_option(int fd, int level, int name, int value)
{
	return setsockopt(fd, level, name, &value, sizeof(value));
}

void tcp_tune(int fd, int timeout_seconds)
{
	if (set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1) < 0)
		return;
	/* Half the time passes in silence, and half in probes. */
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, timeout_seconds / 2);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, PROBE_INTERVAL_SECONDS);
	set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, timeout_seconds / 2 / PROBE_INTERVAL_SECONDS);
}
