/* timestamp.c - reads a moment in time, counts to it, and writes it. */
#include "clients/glyphkiosk/data/timestamp.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/data/calendar.h"
#include "clients/glyphkiosk/data/field.h"

/*
 * A count since 1970 lies between 1973 and 2286. So its size tells its unit, and a
 * number that means something else does not become a day in 1970.
 */
#define EPOCH_SECONDS_MIN 1e8
#define EPOCH_SECONDS_MAX 1e10

/* 29 February comes back within this many years. */
#define LEAP_YEARS_APART 8

static bool day_exists(const struct tm *parts)
{
	static const int lengths[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	int year = parts->tm_year + 1900;
	bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

	return parts->tm_mday <= lengths[parts->tm_mon] + (parts->tm_mon == 1 && is_leap);
}

static double to_seconds(struct calendar_time time)
{
	time.parts.tm_isdst = -1;
	return time.has_zone ? (double)timegm(&time.parts) - time.offset
			     : (double)mktime(&time.parts);
}

/* Takes what was left out from today, which is today in the zone that was written. */
static void complete(struct calendar_time *time, time_t now)
{
	time_t there = now + time->offset;
	struct tm today = { 0 };

	if (time->has_zone)
		gmtime_r(&there, &today);
	else
		localtime_r(&now, &today);
	if (!time->has_year)
		time->parts.tm_year = today.tm_year;
	if (!time->has_date) {
		time->parts.tm_mon = today.tm_mon;
		time->parts.tm_mday = today.tm_mday;
	}
}

static bool lies_behind(const struct calendar_time *time, time_t now, int direction)
{
	int step = time->has_time ? 1 : SECONDS_A_DAY;

	return timestamp_steps_between((double)now, to_seconds(*time), step) * direction < 0;
}

static const char *resolve(struct calendar_time time, time_t now, int direction, double *seconds)
{
	complete(&time, now);
	if (!time.has_date && lies_behind(&time, now, direction))
		time.parts.tm_mday += direction;
	for (int i = 0; time.has_date && !time.has_year && i < LEAP_YEARS_APART; i++)
		if (!day_exists(&time.parts) || lies_behind(&time, now, direction))
			time.parts.tm_year += direction ? direction : 1;
	if (time.has_date && !day_exists(&time.parts))
		return "is a day that the calendar does not have";
	*seconds = to_seconds(time);
	/* What mktime() gives for a year that a 32-bit time_t cannot hold. */
	return *seconds + time.offset == -1 ? "is too far off" : NULL;
}

/* Reads /Date(1798175245352)/ as .NET writes it. An offset after the count does not change it. */
static bool read_dot_net(const char *text, double *seconds)
{
	static const char start[] = "/Date(";
	char *end;

	if (strncmp(text, start, strlen(start)) != 0)
		return false;
	*seconds = (double)strtoll(text + strlen(start), &end, 10) / 1000;
	return end > text + strlen(start) && strcmp(end + strspn(end, "+-0123456789"), ")/") == 0;
}

/* Reads seconds, or their thousandths down to nanoseconds. */
static bool read_count(const char *text, double *seconds)
{
	char *end;

	*seconds = strtod(text, &end);
	for (int i = 0; i < 3 && *seconds >= EPOCH_SECONDS_MAX; i++)
		*seconds /= 1000;
	return isdigit((unsigned char)*text) && !*end;
}

const char *timestamp_read(const char *bytes, size_t length, time_t now, int direction,
			   double *seconds)
{
	char word[FIELD_WORD_SIZE];
	const char *text = field_copy_word(word, bytes, length);
	struct calendar_time time;
	const char *problem;

	tzset();
	problem = calendar_read(text, &time);
	if (!problem)
		return resolve(time, now, direction, seconds);
	if (read_dot_net(text, seconds))
		return NULL;
	if (!read_count(text, seconds))
		return problem;
	if (*seconds >= EPOCH_SECONDS_MIN && *seconds < EPOCH_SECONDS_MAX)
		return NULL;
	if (strcspn(text, ".") <= 2 && strchr(text, '.'))
		return problem;
	return "is neither a date nor a count since 1970; a spreadsheet's day number must be exported as a date";
}

static bool to_local(double seconds, struct tm *local)
{
	time_t whole;

	if (sizeof(whole) == 4 && (seconds < -2147483648.0 || seconds > 2147483647.0))
		return false;
	whole = (time_t)seconds;
	return localtime_r(&whole, local);
}

/* In place of floor(), which alone would make the program load libm. */
static double round_down(double number)
{
	double whole = (double)(long long)number;

	return whole > number ? whole - 1 : whole;
}

static double local_day(double seconds)
{
	struct tm local;
	double east = to_local(seconds, &local) ? (double)local.tm_gmtoff : 0;

	return round_down((seconds + east) / SECONDS_A_DAY);
}

double timestamp_steps_between(double from, double to, int step)
{
	if (step == SECONDS_A_DAY)
		return local_day(to) - local_day(from);
	return round_down((round_down(to) - round_down(from)) / step);
}

bool timestamp_format(double seconds, const char *format, char *text, size_t size)
{
	struct tm local;

	if (!to_local(seconds, &local))
		return false;
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* no format can harm strftime() */
	text[strftime(text, size, format, &local)] = '\0';
#pragma GCC diagnostic pop
	return true;
}
