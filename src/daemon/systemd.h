/*
 * systemd.h - readiness, the watchdog and socket activation.
 *
 * These few lines follow sd_notify(3) and sd_listen_fds(3), whose protocols are
 * stable, and spare small boards a library.
 */
#pragma once

#include <stdbool.h>

#include "base/os/clock.h"

#define SYSTEMD_FIRST_FD 3

/* How many listening sockets were passed, from SYSTEMD_FIRST_FD on. */
int systemd_socket_count(void);

/* True if a service manager tracks this process, which then must not fork. */
bool systemd_is_supervised(void);

/* Sends a state such as "READY=1". Does nothing without a manager. */
void systemd_notify(const char *state);

/* Says that a reload has begun. "READY=1" ends it. */
void systemd_notify_reloading(void);

/* How often "WATCHDOG=1" should be sent, or 0 for never. One or two may be left out. */
nsec_t systemd_watchdog_interval(void);
