/* timestamp.c - reads dates and times as services and kiosk files write them. */
#include "clients/glyphkiosk/data/timestamp.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/data/field.h"

/* As seconds, this is beyond the year 5000; as milliseconds, it is in 1973. */
#define EPOCH_SECONDS_MAX 1e11

static bool take(const char **text, const char *characters)
{
	bool found = **text && strchr(characters, **text);

	*text += found;
	return found;
}

static bool take_digits(const char **text, int count, int max, int *value)
{
	*value = 0;
	for (int i = 0; i < count; i++) {
		if (!isdigit((unsigned char)**text))
			return false;
		*value = *value * 10 + *(*text)++ - '0';
	}
	return *value <= max;
}

static bool take_month_and_day(const char **text, struct tm *date)
{
	static const int lengths[] = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	if (!take_digits(text, 2, 12, &date->tm_mon) || date->tm_mon-- == 0)
		return false;
	take(text, "-/");
	return take_digits(text, 2, lengths[date->tm_mon], &date->tm_mday) && date->tm_mday > 0;
}

static bool take_date(const char **text, struct tm *date)
{
	int year;

	if (!take_digits(text, 4, 9999, &year))
		return false;
	date->tm_year = year - 1900;
	take(text, "-/");
	return take_month_and_day(text, date) &&
	       (date->tm_mon != 1 || date->tm_mday < 29 ||
		(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)));
}

static bool take_time(const char **text, struct tm *time)
{
	if (!take_digits(text, **text && (*text)[1] == ':' ? 1 : 2, 24, &time->tm_hour))
		return false;
	take(text, ":");
	if (!take_digits(text, 2, 59, &time->tm_min))
		return false;
	if ((take(text, ":") || isdigit((unsigned char)**text)) &&
	    !take_digits(text, 2, 60, &time->tm_sec))
		return false;
	if (take(text, ".,"))
		*text += strspn(*text, "0123456789");
	return true;
}

/* Reads all that is left as a zone, which gives seconds east of UTC. */
static bool parse_zone(const char *text, int *offset)
{
	int sign = *text == '-' ? -1 : 1;
	int hours;
	int minutes = 0;

	*offset = 0;
	if (strcasecmp(text, "Z") == 0 || strcmp(text, "UTC") == 0 || strcmp(text, "GMT") == 0)
		return true;
	if (!take(&text, "+-") || !take_digits(&text, 2, 23, &hours))
		return false;
	take(&text, ":");
	if (*text && !take_digits(&text, 2, 59, &minutes))
		return false;
	*offset = sign * (hours * 60 + minutes) * 60;
	return !*text;
}

static double to_seconds(struct tm time, bool has_zone, int offset)
{
	time.tm_isdst = -1;
	return has_zone ? (double)timegm(&time) - offset : (double)mktime(&time);
}

static bool parse_calendar(const char *text, time_t now, int direction, double *seconds)
{
	size_t digits = strspn(text, "0123456789");
	bool has_date = text[digits] != ':';
	bool has_year = has_date && digits != 2;
	bool has_time, has_zone;
	int offset = 0;
	struct tm time;
	double ahead;

	if (!localtime_r(&now, &time))
		return false;
	time.tm_hour = time.tm_min = time.tm_sec = 0;
	if (has_date && !(has_year ? take_date(&text, &time) : take_month_and_day(&text, &time)))
		return false;
	has_time = !has_date || take(&text, "Tt ");
	if (has_time && !take_time(&text, &time))
		return false;
	take(&text, " ");
	has_zone = *text;
	if (has_zone && (!has_time || !parse_zone(text, &offset)))
		return false;

	*seconds = to_seconds(time, has_zone, offset);
	ahead = timestamp_steps_between((double)now, *seconds, has_time ? 1 : SECONDS_A_DAY);
	if (!has_year && ahead * direction < 0) {
		*(has_date ? &time.tm_year : &time.tm_mday) += direction;
		*seconds = to_seconds(time, has_zone, offset);
	}
	/* What mktime() gives for a year that a 32-bit time_t cannot hold. */
	return *seconds + offset != -1;
}

const char *timestamp_read(const char *bytes, size_t length, time_t now, int direction,
			   double *seconds)
{
	char word[FIELD_WORD_SIZE];
	const char *text = field_copy_word(word, bytes, length);
	char *end;

	tzset();
	if (parse_calendar(text, now, direction, seconds))
		return NULL;
	*seconds = strtod(text, &end);
	for (int i = 0; i < 3 && *seconds >= EPOCH_SECONDS_MAX; i++)
		*seconds /= 1000;
	if (isdigit((unsigned char)*text) && !*end && *seconds < EPOCH_SECONDS_MAX)
		return NULL;
	return "is not a time such as 2026-12-24T18:00 or 1798135200";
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
