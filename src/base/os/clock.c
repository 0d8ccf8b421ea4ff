/* clock.c - monotonic time. */
#include "base/os/clock.h"

#include <errno.h>
#include <time.h>

nsec_t clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SECOND + now.tv_nsec;
}

struct timeval clock_timeval(nsec_t span)
{
	int64_t microseconds = span > 0 ? (span - 1) / MICROSECOND + 1 : 0;

	return (struct timeval){
		.tv_sec = (time_t)(microseconds / 1000000),
		.tv_usec = (suseconds_t)(microseconds % 1000000),
	};
}

static nsec_t system_now(struct clock *clock)
{
	return clock_now();
}

static void system_sleep_until(struct clock *clock, nsec_t deadline)
{
	const struct timespec until = {
		.tv_sec = (time_t)(deadline / SECOND),
		.tv_nsec = (long)(deadline % SECOND),
	};

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		continue;
}

struct clock *clock_system(void)
{
	static struct clock clock = { .now = system_now, .sleep_until = system_sleep_until };

	return &clock;
}
