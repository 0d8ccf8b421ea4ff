/*
 * service.h - talks to systemd, where it is what started us.
 *
 * These few lines follow sd_notify(3) and sd_listen_fds(3), whose protocols are
 * stable, and spare small boards a library.
 */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

#define SERVICE_FIRST_FD 3

/* How many listening sockets were passed, from SERVICE_FIRST_FD on. */
int service_socket_count(void);

/* Whether a service manager is waiting to hear from this very process. */
bool service_is_supervised(void);

/* Sends a state such as "READY=1". Does nothing without a manager. */
void service_notify(const char *state);

/* Says that a reload has begun. "READY=1" ends it. */
void service_notify_reloading(void);

/* How often "WATCHDOG=1" should be sent, or 0 for never. */
nsec_t service_watchdog_interval(void);
