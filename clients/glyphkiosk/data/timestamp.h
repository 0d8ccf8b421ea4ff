/* timestamp.h - reads a moment in time, counts to it, and writes it. */
#pragma once

#include <stdbool.h>
#include <time.h>

#define SECONDS_A_DAY (24 * 60 * 60)

/*
 * Reads what calendar_read() does, or a count of seconds or their thousandths since
 * 1970. Without a zone the time is local. Gives seconds since 1970.
 *
 * A time without a date (18:00), or a date without a year (12-24), recurs. It is
 * the next such after `now` if `direction` is 1, the last before if it is -1, and
 * today's or this year's if it is 0. A date counts as the next for all of its day.
 *
 * Returns NULL, or the cause, which finishes a sentence that begins with the text.
 */
const char *timestamp_read(const char *bytes, size_t length, time_t now, int direction,
			   double *seconds);

/*
 * How many whole steps of that many seconds lie between two times; negative if `to`
 * is the earlier. For a step of a day, it counts local midnights.
 */
double timestamp_steps_between(double from, double to, int step);

/* Writes local time as strftime() does. Returns false if the time is out of range. */
bool timestamp_format(double seconds, const char *format, char *text, size_t size);
