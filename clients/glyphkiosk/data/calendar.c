/* calendar.c - takes a written date or time of day apart. */
#include "clients/glyphkiosk/data/calendar.h"

#include <ctype.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/scan.h"

#define DIGITS "0123456789"
#define MONTHS 12
#define HOUR   (60 * 60)

#define NOT_A_TIME "is not a time such as 2026-12-24T18:00 or 1798135200"

/*
 * Each scan_ function reads one part of the text if that is next, and has not been given yet.
 * If the part is there but cannot be trusted, it sets `problem`.
 */
struct calendar_scan {
	const char *at;
	struct calendar_time time;
	const char *problem;
};

static bool take(const char **text, const char *characters)
{
	bool found = **text && strchr(characters, **text);

	*text += found;
	return found;
}

/* Takes from `min` to `max` digits, whatever follows them. */
static bool take_digits(const char **text, int min, int max, int *value)
{
	int count = 0;

	for (*value = 0; count < max && isdigit((unsigned char)**text); count++)
		*value = *value * 10 + *(*text)++ - '0';
	return count >= min;
}

int calendar_scan_month(const char **text)
{
	static const char *const names[MONTHS] = {
		"January", "February", "March",	    "April",   "May",	   "June",
		"July",	   "August",   "September", "October", "November", "December",
	};

	return scan_abbreviation(text, names, MONTHS, 3) + 1;
}

static bool scan_weekday(struct calendar_scan *scan)
{
	static const char *const names[] = {
		"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday",
	};

	return scan_abbreviation(&scan->at, names, ARRAY_SIZE(names), 3) >= 0;
}

static bool scan_year(struct calendar_scan *scan)
{
	if (scan->time.has_year || strspn(scan->at, DIGITS) != 4)
		return false;
	take_digits(&scan->at, 4, 4, &scan->time.parts.tm_year);
	scan->time.parts.tm_year -= 1900;
	return scan->time.has_year = true;
}

static bool set_date(struct calendar_scan *scan, int month, int day)
{
	bool is_new = !scan->time.has_date;

	scan->time.parts.tm_mon = month - 1;
	scan->time.parts.tm_mday = day;
	scan->time.has_date = true;
	return is_new && month >= 1 && month <= MONTHS && day >= 1 && day <= 31;
}

/* 18:00, 6:00:30.5 pm, or after a date also 1800 and 180030. */
static bool scan_time(struct calendar_scan *scan)
{
	static const struct text_choice halves[] = {
		{ "am", 0 }, { "a.m.", 0 }, { "pm", 12 }, { "p.m.", 12 }, { NULL },
	};
	struct tm *parts = &scan->time.parts;
	const struct text_choice *half;
	bool has_colon = scan->at[strspn(scan->at, DIGITS)] == ':';

	if (scan->time.has_time || !(has_colon || scan->time.has_date) ||
	    !take_digits(&scan->at, has_colon ? 1 : 2, 2, &parts->tm_hour) ||
	    take(&scan->at, ":") != has_colon || !take_digits(&scan->at, 2, 2, &parts->tm_min))
		return false;
	if (has_colon ? take(&scan->at, ":") : isdigit((unsigned char)*scan->at)) {
		if (!take_digits(&scan->at, 2, 2, &parts->tm_sec))
			return false;
		if (take(&scan->at, ".,"))
			scan->at += strspn(scan->at, DIGITS);
	}
	half = scan_choice(&scan->at, halves);
	if (half && (parts->tm_hour < 1 || parts->tm_hour > 12))
		return false;
	if (half)
		parts->tm_hour = parts->tm_hour % 12 + half->value;
	scan->time.has_time = true;
	return !isdigit((unsigned char)*scan->at) && parts->tm_min < 60 && parts->tm_sec <= 60 &&
	       (parts->tm_hour < 24 || (parts->tm_hour == 24 && !parts->tm_min && !parts->tm_sec));
}

/* 20261224, or 202612241800. Its century tells it from a count since 1970. */
static bool scan_compact_date(struct calendar_scan *scan)
{
	size_t digits = strspn(scan->at, DIGITS);
	int year, month, day;

	if (digits != 8 && digits != 12 && digits != 14)
		return false;
	take_digits(&scan->at, 4, 4, &year);
	take_digits(&scan->at, 2, 2, &month);
	take_digits(&scan->at, 2, 2, &day);
	scan->time.parts.tm_year = year - 1900;
	scan->time.has_year = true;
	return year >= 1900 && year < 2200 && set_date(scan, month, day) &&
	       (digits == 8 || scan_time(scan));
}

/* 2026-12-24, also with slashes or points. */
static bool scan_year_first(struct calendar_scan *scan)
{
	int month, day;

	return scan_year(scan) && take(&scan->at, "-/.") && take_digits(&scan->at, 1, 2, &month) &&
	       take(&scan->at, "-/.") && take_digits(&scan->at, 1, 2, &day) &&
	       !isdigit((unsigned char)*scan->at) && set_date(scan, month, day);
}

/* 12-24 and 24.12. have a fixed order. In 24/12 or 12-24-2026, only a day beyond 12 tells it. */
static bool scan_year_last(struct calendar_scan *scan)
{
	int first, second;
	char mark[] = " ";
	bool has_end;

	if (!take_digits(&scan->at, 1, 2, &first) || !take(&scan->at, "-/."))
		return false;
	*mark = scan->at[-1];
	if (!take_digits(&scan->at, 1, 2, &second))
		return false;
	has_end = take(&scan->at, mark);
	if (has_end && !scan_year(scan) && isdigit((unsigned char)*scan->at))
		scan->problem = "needs a year of four digits, as in 2026-12-24";
	if (isdigit((unsigned char)*scan->at))
		return false;
	if (*mark == '.' && !has_end)
		scan->problem = "could be a date, a time or a number; write 12-24, 24.12. or 18:30";
	if (*mark == '.' || (first > MONTHS && (*mark == '/' || has_end)))
		return set_date(scan, second, first);
	if (second <= MONTHS && first != second && (*mark == '/' || has_end))
		scan->problem =
			"could have day and month either way round; write it as 2026-05-06 or 6 May";
	return set_date(scan, first, second);
}

static bool take_day(const char **text, int *day)
{
	static const struct text_choice ordinals[] = {
		{ "st" }, { "nd" }, { "rd" }, { "th" }, { NULL },
	};

	scan_blanks(text);
	if (!take_digits(text, 1, 2, day) || isdigit((unsigned char)**text) || **text == ':')
		return false;
	scan_choice(text, ordinals);
	return true;
}

/* Dec 25, 25 Dec or 25-Dec-2026. A year that follows a blank may come before or after the time. */
static bool scan_named_date(struct calendar_scan *scan)
{
	int month = calendar_scan_month(&scan->at);
	int day;

	if (!take_day(&scan->at, &day))
		return false;
	if (!month) {
		take(&scan->at, "-/.");
		month = calendar_scan_month(&scan->at);
	}
	if (take(&scan->at, "-/") && !scan_year(scan))
		return false;
	return set_date(scan, month, day);
}

static bool take_offset(const char **text, int *offset)
{
	int sign = **text == '-' ? -1 : 1;
	int hours, minutes = 0;

	if (!take(text, "+-") || !take_digits(text, 1, 2, &hours))
		return false;
	if ((take(text, ":") || isdigit((unsigned char)**text)) &&
	    !take_digits(text, 2, 2, &minutes))
		return false;
	*offset = sign * (hours * HOUR + minutes * 60);
	return hours < 24 && minutes < 60;
}

/* The offset that the machine's own zone has under that name, in winter or in summer. */
static bool scan_local_zone(struct calendar_scan *scan)
{
	time_t when = time(NULL);

	for (int quarter = 0; quarter < 4; quarter++, when += 91 * 24 * HOUR) {
		struct tm local;

		if (localtime_r(&when, &local) && isalpha((unsigned char)*local.tm_zone) &&
		    scan_word(&scan->at, local.tm_zone)) {
			scan->time.offset = (int)local.tm_gmtoff;
			return true;
		}
	}
	return false;
}

/* Of other names, only those of RFC 822 are known: IST is India, Ireland and Israel. */
static bool scan_zone(struct calendar_scan *scan)
{
	static const struct text_choice names[] = {
		{ "Z", 0 },    { "UT", 0 },   { "UTC", 0 },  { "GMT", 0 },  { "EDT", -4 },
		{ "EST", -5 }, { "CDT", -5 }, { "CST", -6 }, { "MDT", -6 }, { "MST", -7 },
		{ "PDT", -7 }, { "PST", -8 }, { NULL },
	};
	struct calendar_time *time = &scan->time;
	const struct text_choice *name;
	size_t letters = strspn(scan->at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");

	/* A name after an offset only repeats it: +0100 CET, +0100 (CET), +01:00[Europe/Berlin]. */
	if (time->has_zone) {
		scan->at += letters || !strchr("([", *scan->at) ? letters : strlen(scan->at);
		return letters || !*scan->at;
	}
	time->has_zone = true;
	if (!time->has_time || !isalpha((unsigned char)*scan->at))
		return time->has_time && take_offset(&scan->at, &time->offset);
	if (!scan_local_zone(scan)) {
		name = scan_choice(&scan->at, names);
		if (!name && letters >= 3)
			scan->problem =
				"names a zone that is not this machine's; it needs an offset such as +01:00";
		if (!name)
			return scan->problem;
		time->offset = name->value * HOUR;
	}
	return time->offset || (*scan->at != '+' && *scan->at != '-') ||
	       take_offset(&scan->at, &time->offset);
}

static bool scan_lone_year(struct calendar_scan *scan)
{
	return scan->time.has_date && scan_year(scan) && scan->time.parts.tm_year >= 0;
}

static bool scan_filler(struct calendar_scan *scan)
{
	return take(&scan->at, ",") || scan_word(&scan->at, "at") ||
	       (scan->time.has_date && !scan->time.has_time && take(&scan->at, "Tt") &&
		scan_time(scan));
}

const char *calendar_read(const char *text, struct calendar_time *time)
{
	static bool (*const parts[])(struct calendar_scan * scan) = {
		scan_weekday,	scan_compact_date, scan_year_first, scan_year_last, scan_named_date,
		scan_lone_year, scan_time,	   scan_filler,	    scan_zone,
	};
	struct calendar_scan scan = { .at = text };

	for (; *scan.at; scan_blanks(&scan.at)) {
		struct calendar_scan before = scan;
		size_t i = 0;

		while (!parts[i](&scan) && !scan.problem) {
			if (++i == ARRAY_SIZE(parts))
				return NOT_A_TIME;
			scan = before;
		}
		if (scan.problem)
			return scan.problem;
	}
	*time = scan.time;
	/* A weekday with only a time would be read as today's. */
	return time->has_date || isdigit((unsigned char)*text) ? NULL : NOT_A_TIME;
}
