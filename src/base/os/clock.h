/* clock.h - monotonic time, and an interface through which tests supply their own. */
#pragma once

#include <sys/time.h>

#include "base/nsec.h"

nsec_t clock_now(void);

/* A span as libevent takes it: rounded up, and zero if negative. */
struct timeval clock_timeval(nsec_t span);

/* For code that must wait. Code that only needs the time takes it as an argument. */
struct clock {
	nsec_t (*now)(struct clock *clock);
	/* Blocks until the deadline has passed, whatever signals arrive. */
	void (*sleep_until)(struct clock *clock, nsec_t deadline);
};

/* The real clock. Any thread may use it. */
struct clock *clock_system(void);
