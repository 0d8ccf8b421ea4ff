/* unit.h - cmocka with the headers it needs, and what several tests share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/macros.h"
#include "base/os/clock.h"

/* A generator whose sequence depends only on the seed, on every platform. */
struct dice {
	uint64_t state; /* the seed, to begin with */
};

/* A number from 0 to sides - 1. */
unsigned dice_roll(struct dice *dice, unsigned sides);

/* A clock that moves only when it is slept on, or when the test sets `now`. */
struct fake_clock {
	struct clock clock;
	nsec_t now;
};

void fake_clock_init(struct fake_clock *fake);

/* Collects the log from here on, instead of printing it, and forgets what came before. */
void captured_log_reset(void);

/* The lines collected, each ending in a newline. */
const char *captured_log(void);

/* Fails the test unless `text` holds `part`. */
void assert_contains(const char *text, const char *part);
