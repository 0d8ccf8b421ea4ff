/* dates.c - lists of dates and date ranges. */
#include "clients/glyphkiosk/screen/dates.h"

#include <string.h>

#include "base/text/scan.h"
#include "clients/glyphkiosk/data/calendar.h"

#define MONTHS 12

#define WRONG_FORM "write Dec 25, 25 Dec 2026 or 2026-12-25, and a range as Dec 24 - Jan 2"

/* A part that was left out is 0. */
struct kiosk_date {
	int year, month, day;
};

struct kiosk_date_range {
	struct kiosk_date_range *next;
	struct kiosk_date first, last;
};

/* Reads an optional `mark` and then a number of that many digits. Returns 0 if there is none. */
static int scan_part(const char **text, const char *mark, int min_digits, int max_digits)
{
	const char *rest = *text;
	int value, digits;

	if (mark)
		scan_word(&rest, mark);
	scan_blanks(&rest);
	digits = scan_digits(&rest, &value);
	if (digits < min_digits || digits > max_digits || value == 0)
		return 0;
	*text = rest;
	return value;
}

static int scan_day(const char **text, const char *mark)
{
	static const struct text_choice ordinals[] = {
		{ "st" }, { "nd" }, { "rd" }, { "th" }, { NULL }
	};
	int day = scan_part(text, mark, 1, 2);

	if (day)
		scan_choice(text, ordinals);
	return day;
}

/* The year after a month's name, unless it begins the next date: Dec 25, 2027-01-01. */
static int scan_year(const char **text)
{
	const char *rest = *text;
	int year = scan_part(&rest, ",", 4, 4);
	const char *after = rest;

	if (!year || (*rest == '-' && scan_part(&after, "-", 1, 2) && *after == '-'))
		return 0;
	*text = rest;
	return year;
}

/* What follows the first number of 25.12., 25.12.2026, 25/12 or 12/25/2026. */
static const char *scan_numeric_date(const char **text, struct kiosk_date *date)
{
	char mark[] = { **text, '\0' };

	date->month = scan_part(text, mark, 1, 2);
	if (**text == *mark && (*text)[1] != '.') {
		++*text;
		date->year = **text == ' ' ? 0 : scan_part(text, NULL, 4, 4);
	}
	if (*mark == '.')
		return NULL;
	if (date->month > MONTHS)
		*date = (struct kiosk_date){ date->year, date->day, date->month };
	else if (date->day <= MONTHS && date->month && date->day != date->month)
		return "day and month could be either way round; name the month, as in 1 May";
	return NULL;
}

/* This and the next return what is wrong, or NULL. */
static const char *scan_date(const char **text, struct kiosk_date *date)
{
	*date = (struct kiosk_date){ .year = scan_part(text, NULL, 4, 4) };
	if (date->year) {
		char mark[] = { **text, '\0' };

		if (!*mark || !strchr("-./", *mark))
			return WRONG_FORM;
		date->month = scan_part(text, mark, 1, 2);
		date->day = scan_day(text, mark);
		return date->month && date->day ? NULL : WRONG_FORM;
	}
	date->day = scan_day(text, NULL);
	if (date->day && (**text == '.' || **text == '/') && strspn(*text + 1, "0123456789"))
		return scan_numeric_date(text, date);
	*text += date->day && **text == '.' && (*text)[1] != '.'; /* 25. Dec */
	date->month = calendar_scan_month(text);
	if (!date->day)
		date->day = scan_day(text, NULL);
	date->year = scan_year(text);
	return date->day || date->month ? NULL : WRONG_FORM;
}

static int days_in_month(struct kiosk_date date)
{
	/* Day 0 of the next month. Without a year, in one that has 29 February. */
	struct tm time = { .tm_year = (date.year ? date.year : 2000) - 1900, .tm_mon = date.month };

	timegm(&time);
	return time.tm_mday;
}

/* Counts up through the days of a year, and on through the years if asked to. */
static int ordinal(struct kiosk_date date, bool with_year)
{
	return (with_year ? date.year * 10000 : 0) + date.month * 100 + date.day;
}

/* Each end of a range takes what it lacks from the other: Dec 24-26, 24 Dec - 2 Jan 2027. */
static const char *complete_range(struct kiosk_date *first, struct kiosk_date *last)
{
	bool one_month = !first->month || !last->month;
	bool wraps;

	if (one_month && (!first->day || !last->day || first->month == last->month))
		return WRONG_FORM;
	if (one_month)
		first->month = last->month = MAX(first->month, last->month);
	first->day = MAX(first->day, 1);
	if (!last->day)
		last->day = days_in_month(*last);
	wraps = ordinal(*last, false) < ordinal(*first, false);
	if (last->year && !first->year)
		first->year = last->year - wraps;
	if (first->year && !last->year)
		last->year = first->year + wraps;

	if (first->month > MONTHS || last->month > MONTHS || first->day > days_in_month(*first) ||
	    last->day > days_in_month(*last))
		return "the calendar has no such day";
	if (first->year > last->year ||
	    (wraps && (one_month || (first->year && first->year == last->year))))
		return "it ends before it begins";
	return NULL;
}

static const char *scan_range(const char **text, struct kiosk_date_range *range)
{
	const char *problem = scan_date(text, &range->first);

	range->last = range->first;
	if (!problem && scan_range_mark(text))
		problem = scan_date(text, &range->last);
	return problem ? problem : complete_range(&range->first, &range->last);
}

struct kiosk_date_range *dates_parse(struct kiosk_loader *loader, const struct key_list *entries)
{
	struct kiosk_date_range *list = NULL;

	for (const struct ini_entry *entry = NULL; (entry = key_list_next(entries, entry));) {
		const char *text = entry->value;
		const char *problem;

		loader->line = entry->line;
		do {
			struct kiosk_date_range *range = loader_alloc(loader, sizeof(*range));

			if (!range)
				return list;
			problem = scan_range(&text, range);
			range->next = list;
			list = range;
		} while (!problem && scan_next_item(&text));
		if (problem)
			loader_fail(loader, "cannot read the dates \"%s\": %s", entry->value,
				    problem);
	}
	return list;
}

bool dates_contain(const struct kiosk_date_range *list, const struct tm *day)
{
	struct kiosk_date date = { day->tm_year + 1900, day->tm_mon + 1, day->tm_mday };

	for (; list; list = list->next) {
		int at = ordinal(date, list->first.year);
		int first = ordinal(list->first, true);
		int last = ordinal(list->last, true);

		if (first <= last ? at >= first && at <= last : at >= first || at <= last)
			return true;
	}
	return false;
}
