/* nsec.h - the one unit of time. */
#pragma once

#include <stdint.h>

/* A moment on the monotonic clock, or a span of time, in nanoseconds. */
typedef int64_t nsec_t;

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND	    INT64_C(1000000000)

/* The deadline of something that will not happen. Later than every other. */
#define NEVER INT64_MAX
