/* fine_clock.c - a real clock that does not oversleep a controller's short waits. */
#include "drivers/kernel/fine_clock.h"

#include <sys/prctl.h>

/* On a small board, going to sleep and being woken takes about this long in itself. */
#define SHORTEST_SLEEP (100 * MICROSECOND)

static nsec_t fine_now(struct clock *clock)
{
	return clock_now();
}

static void fine_sleep_until(struct clock *clock, nsec_t deadline)
{
	if (deadline - clock_now() > SHORTEST_SLEEP)
		clock_system()->sleep_until(clock_system(), deadline);
	while (clock_now() < deadline)
		continue;
}

struct clock *fine_clock(void)
{
	static struct clock clock = { .now = fine_now, .sleep_until = fine_sleep_until };

	return &clock;
}

void fine_clock_tune_thread(void)
{
	prctl(PR_SET_TIMERSLACK, 1UL);
}
