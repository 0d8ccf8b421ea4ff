/* calendar.h - takes a written date or time of day apart. */
#pragma once

#include <stdbool.h>
#include <time.h>

struct calendar_time {
	struct tm parts; /* those that were not written are 0 */
	bool has_year, has_date, has_time, has_zone;
	int offset; /* of the zone, in seconds east of UTC */
};

/*
 * Reads ISO 8601, dates in numbers that read only one way, and dates with the month's English
 * name, as mail, HTTP and date(1) write them. The day may not exist in its month.
 * Returns NULL, or the cause, as timestamp_read() does.
 */
const char *calendar_read(const char *text, struct calendar_time *time);

/* After any blanks, a month's name or its abbreviation. Returns 1 to 12, or 0 if there is none. */
int calendar_scan_month(const char **text);
