/* sockets.h - opens listening sockets, and explains why one cannot be opened. */
#pragma once

#include "config/addresses.h"
#include "config/settings.h"

#define SOCKETS_MAX (BIND_MAX + 1)

/* Non-blocking listening descriptors. Starts zeroed. */
struct sockets {
	int fds[SOCKETS_MAX];
	size_t count;
};

/* Each of these adds to the set, or returns false after logging the cause and the fix. */

/* A NULL `bind` means both loopbacks. `section` is where the port is configured. */
bool sockets_open_tcp(struct sockets *sockets, const char *bind, int port, const char *section);

/* The Unix socket that the settings name, if any. One left by a daemon that died is replaced. */
bool sockets_open_unix(struct sockets *sockets, const struct server_settings *settings);

/* Descriptors that a service manager has opened. */
bool sockets_adopt(struct sockets *sockets, int first_fd, int count);

/* Warns of each socket that the network can reach, unless there is an allow-list. */
void sockets_warn_if_exposed(const struct sockets *sockets, const char *allow_list);

void sockets_close(struct sockets *sockets);
