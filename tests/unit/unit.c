/* unit.c - what several tests share. */
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

#include "base/os/log.h"

static char log_text[16384];

/* Knuth's 64-bit linear congruential generator; only its high bits are any good. */
unsigned dice_roll(struct dice *dice, unsigned sides)
{
	dice->state = dice->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (unsigned)(dice->state >> 33) % sides;
}

static nsec_t fake_now(struct clock *clock)
{
	return container_of(clock, struct fake_clock, clock)->now;
}

static void fake_sleep_until(struct clock *clock, nsec_t deadline)
{
	struct fake_clock *fake = container_of(clock, struct fake_clock, clock);

	fake->now = MAX(fake->now, deadline);
}

void fake_clock_init(struct fake_clock *fake)
{
	*fake = (struct fake_clock){ .clock = { fake_now, fake_sleep_until }, .now = SECOND };
}

static void collect(void *context, enum log_level level, const char *line)
{
	size_t used = strlen(log_text);

	snprintf(log_text + used, sizeof(log_text) - used, "%s\n", line);
}

void captured_log_reset(void)
{
	log_text[0] = '\0';
	log_divert(collect, NULL);
}

const char *captured_log(void)
{
	return log_text;
}

void assert_contains(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("expected \"%s\" in:\n%s", part, text);
}
