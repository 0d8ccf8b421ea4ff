/* schedule.c - the hours and weekdays at which a screen shows. */
#include "clients/glyphkiosk/screen/schedule.h"

#include <string.h>

#include "base/number.h"

#define DAYS_A_WEEK   7
#define MINUTES_A_DAY (24 * 60)
#define DIGITS	      "0123456789"
#define EN_DASH	      "–"

static const struct choice day_choices[] = {
	{ "Sun", 0 },	  { "Sunday", 0 }, { "Mon", 1 },       { "Monday", 1 },	  { "Tue", 2 },
	{ "Tuesday", 2 }, { "Wed", 3 },	   { "Wednesday", 3 }, { "Thu", 4 },	  { "Thursday", 4 },
	{ "Fri", 5 },	  { "Friday", 5 }, { "Sat", 6 },       { "Saturday", 6 }, { NULL },
};

struct range {
	const char *first;
	const char *last; /* NULL if there is no dash */
};

/* Cuts the next item off a list. A word processor's dash serves as a hyphen. */
static struct range take_range(char **list)
{
	char *item = strsep(list, ",");
	char *dash = strstr(item, EN_DASH);
	char *first;

	if (dash) {
		memset(dash, ' ', strlen(EN_DASH));
		*dash = '-';
	}
	first = strsep(&item, "-");
	return (struct range){ trim_blanks(first), item ? trim_blanks(item) : NULL };
}

void timetable_parse_days(struct kiosk_loader *loader, const char *text,
			  struct timetable *timetable)
{
	for (char *list = loader_copy(loader, text, strlen(text)); list;) {
		struct range range = take_range(&list);
		int day, last;

		if (!loader_choose(loader, "day", day_choices, range.first, &day) ||
		    !loader_choose(loader, "day", day_choices,
				   range.last ? range.last : range.first, &last))
			return;
		for (; day != last; day = (day + 1) % DAYS_A_WEEK)
			timetable->days |= 1U << day;
		timetable->days |= 1U << last;
	}
}

/* Reads H, HH, H:MM or HH:MM, up to 24:00. */
static bool parse_time(const char *text, int *minute)
{
	size_t digits = strspn(text, DIGITS);
	const char *rest = text + digits;
	int minutes = 0;

	if (digits < 1 || digits > 2)
		return false;
	if (*rest == ':' && strspn(rest + 1, DIGITS) == 2) {
		minutes = number_loose(rest + 1);
		rest += strlen(":MM");
	}
	*minute = number_loose(text) * 60 + minutes;
	return !*rest && minutes < 60 && *minute <= MINUTES_A_DAY;
}

static bool parse_period(struct range range, struct period *period)
{
	return range.last && parse_time(range.first, &period->start) &&
	       parse_time(range.last, &period->end) && period->start != period->end;
}

void timetable_parse_hours(struct kiosk_loader *loader, const char *text,
			   struct timetable *timetable)
{
	for (char *list = loader_copy(loader, text, strlen(text)); list;) {
		if (timetable->period_count == PERIODS_MAX ||
		    !parse_period(take_range(&list),
				  &timetable->periods[timetable->period_count++])) {
			loader_fail(
				loader,
				"Hours cannot be \"%s\": it must be up to %d periods of the 24-hour clock, such as 9:00-12:30, 14:00-18:00",
				text, PERIODS_MAX);
			return;
		}
	}
}

bool timetable_is_always(const struct timetable *timetable)
{
	return !timetable->days && !timetable->period_count;
}

static bool has_day(const struct timetable *timetable, int day)
{
	return !timetable->days || timetable->days & 1U << day % DAYS_A_WEEK;
}

bool timetable_holds(const struct timetable *timetable, const struct tm *time)
{
	bool today = has_day(timetable, time->tm_wday);
	bool yesterday = has_day(timetable, time->tm_wday + DAYS_A_WEEK - 1);
	int minute = time->tm_hour * 60 + time->tm_min;

	for (int i = 0; i < timetable->period_count; i++) {
		const struct period *period = &timetable->periods[i];
		bool overnight = period->end < period->start;

		if (today && minute >= period->start && (overnight || minute < period->end))
			return true;
		if (yesterday && overnight && minute < period->end)
			return true;
	}
	return today && !timetable->period_count;
}
