/* fine_clock.h - a real clock that does not oversleep a controller's short waits. */
#pragma once

#include "base/os/clock.h"

/* Any thread may use it. */
struct clock *fine_clock(void);

/* Has the kernel wake the calling thread on time, rather than up to 50 µs late. */
void fine_clock_tune_thread(void);
