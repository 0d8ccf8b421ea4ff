/* schedule.c - the hours, weekdays and dates at which a screen shows. */
#include "clients/glyphkiosk/screen/schedule.h"

#include <string.h>

#include "base/text/scan.h"

#define DAYS_A_WEEK 7

struct schedule_settings {
	struct hours hours;
	const char *days;
	struct key_list dates, except_dates;
};

#define AT(member) offsetof(struct schedule_settings, member)

const struct schema_key schedule_keys[] = {
	{ "Hours", KEY_CUSTOM, AT(hours), .syntax = &hours_syntax },
	{ "Days", KEY_STRING, AT(days) },
	{ "Dates", KEY_LIST, AT(dates) },
	{ "ExceptDates", KEY_LIST, AT(except_dates) },
	{ NULL },
};

static const char *const day_names[DAYS_A_WEEK] = {
	"Sundays", "Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays",
};

static const struct text_choice day_groups[] = {
	{ "weekdays", 0x3e }, { "weekday", 0x3e },  { "weekends", 0x41 },  { "weekend", 0x41 },
	{ "daily", 0x7f },    { "everyday", 0x7f }, { "every day", 0x7f }, { NULL },
};

static void report_unknown_day(struct kiosk_loader *loader, const char *text)
{
	static const char *const usual[] = {
		"Sun", "Sunday",    "Mon",	"Monday",   "Tue",   "Tuesday",
		"Wed", "Wednesday", "Thu",	"Thursday", "Fri",   "Friday",
		"Sat", "Saturday",  "weekdays", "weekends", "daily",
	};
	struct spelling spelling = { 0 };

	scan_blanks(&text);
	spelling.word = loader_format(loader, "%.*s", (int)strcspn(text, " \t,-"), text);
	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		spelling_offer(&spelling, usual[i]);
	loader_fail(loader, "there is no day \"%s\"%s", spelling.word,
		    spelling_guess(&spelling) ? spelling_hint(&spelling)
					      : "; write days as Mon-Fri, Sun");
}

/* Returns the day, counted from Sunday, or -1. */
static int scan_day(const char **text)
{
	return scan_word(text, "Weds") ? 3 : scan_abbreviation(text, day_names, DAYS_A_WEEK, 2);
}

/* Returns a bit for each day of the next item, or 0. */
static unsigned scan_days(const char **text)
{
	const struct text_choice *group = scan_choice(text, day_groups);
	unsigned days = 0;
	int day, last;

	if (group)
		return (unsigned)group->value;
	day = scan_day(text);
	last = day >= 0 && scan_range_mark(text) ? scan_day(text) : day;
	if (last < 0)
		return 0;
	for (; day != last; day = (day + 1) % DAYS_A_WEEK)
		days |= 1U << day;
	return days | 1U << last;
}

static unsigned parse_days(struct kiosk_loader *loader, const char *text)
{
	unsigned days = 0;

	do {
		unsigned more = scan_days(&text);

		if (!more) {
			report_unknown_day(loader, text);
			break;
		}
		days |= more;
	} while (scan_next_item(&text));
	return days;
}

void schedule_read(struct kiosk_loader *loader, const struct ini_section *section,
		   struct kiosk_schedule *schedule)
{
	struct schedule_settings settings = { 0 };

	schema_read_part(schedule_keys, section, &settings);
	loader->line = ini_line(section, "Days");
	schedule->hours = settings.hours;
	schedule->days = settings.days ? parse_days(loader, settings.days) : 0;
	schedule->dates = dates_parse(loader, &settings.dates);
	schedule->except_dates = dates_parse(loader, &settings.except_dates);
}

bool schedule_is_always(const struct kiosk_schedule *schedule)
{
	return !schedule->hours.count && !schedule->days && !schedule->dates &&
	       !schedule->except_dates;
}

static bool has_day(const struct kiosk_schedule *schedule, const struct tm *day)
{
	return (!schedule->days || schedule->days & 1U << day->tm_wday) &&
	       (!schedule->dates || dates_contain(schedule->dates, day)) &&
	       !dates_contain(schedule->except_dates, day);
}

bool schedule_holds(const struct kiosk_schedule *schedule, const struct tm *time)
{
	struct tm day_before = *time;
	bool today = has_day(schedule, time);
	int minute = time->tm_hour * 60 + time->tm_min;

	day_before.tm_mday--;
	timegm(&day_before); /* carries into the month and the year, and sets the weekday */
	for (int i = 0; i < schedule->hours.count; i++) {
		const struct hours_range *range = &schedule->hours.ranges[i];
		bool overnight = range->end < range->start;

		if (today && minute >= range->start && (overnight || minute < range->end))
			return true;
		if (overnight && minute < range->end && has_day(schedule, &day_before))
			return true;
	}
	return today && !schedule->hours.count;
}
