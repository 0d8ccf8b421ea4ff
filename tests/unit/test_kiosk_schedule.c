/* test_kiosk_schedule.c - the days and dates of a kiosk screen, as people write them. */
#include <stdio.h>
#include <string.h>

#include "clients/glyphkiosk/screen/schedule.h"
#include "tests/unit/unit.h"

/* The days from `start` on which the keys hold at `hour`, as "x" or "."; or else the log. */
static const char *calendar(const char *keys, const char *start, int hour, int days)
{
	static char marks[32];
	char text[256];
	struct kiosk_loader loader = { 0 };
	struct kiosk_schedule schedule;
	struct ini_section section;
	struct tm day = { .tm_hour = hour };

	captured_log_reset();
	snprintf(text, sizeof(text), "[s]\n%s", keys);
	loader.file = ini_parse("f", text, strlen(text), INI_PROSE);
	section = ini_section(loader.file, "s");
	schedule_read(&loader, &section, &schedule);
	assert_non_null(strptime(start, "%Y-%m-%d", &day));
	memset(marks, 0, sizeof(marks));
	for (int i = 0; i < days; i++, day.tm_mday++) {
		timegm(&day);
		marks[i] = schedule_holds(&schedule, &day) ? 'x' : '.';
	}
	pool_release(&loader.pool);
	ini_free(loader.file);
	return *captured_log() ? captured_log() : marks;
}

static void days_in_every_form(void **state)
{
	static const char *const cases[][2] = {
		{ "Days=Mon-Fri", "xxxxx.." },
		{ "Days=Mo – Fr", "xxxxx.." },
		{ "Days=monday to friday", "xxxxx.." },
		{ "Days=Weekdays", "xxxxx.." },
		{ "Days=Tues, Thurs", ".x.x..." },
		{ "Days=Tue. & Thur.", ".x.x..." },
		{ "Days=Mondays, Weds/Fri", "x.x.x.." },
		{ "Days=Sat Sun", ".....xx" },
		{ "Days=weekends and Mon", "x....xx" },
		{ "Days=Fri..Mon", "x...xxx" },
		{ "Days=daily", "xxxxxxx" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(calendar(cases[i][0], "2026-12-21", 12, 7), cases[i][1]);
}

static void dates_in_every_form(void **state)
{
	/* From 23 December 2026 to 3 January 2027. */
	static const char *const cases[][2] = {
		{ "Dates=Dec 25", "..x........." },
		{ "Dates=25th December 2026", "..x........." },
		{ "Dates=Dec. 25, 2026", "..x........." },
		{ "Dates=2026-12-25", "..x........." },
		{ "Dates=25.12., 1.1.2027", "..x......x.." },
		{ "Dates=25/12/2026 12/26", "..xx........" },
		{ "Dates=Dec 25, 2027-01-01", "..x......x.." },
		{ "Dates=Dec 25\nDates=1 Jan", "..x......x.." },
		{ "Dates=Dec 25 2025", "............" },
		{ "Dates=Dec 24-26", ".xxx........" },
		{ "Dates=24–26 Dec 2026", ".xxx........" },
		{ "Dates=24.12.-26.12.", ".xxx........" },
		{ "Dates=Dec 24 - Jan 2", ".xxxxxxxxxx." },
		{ "Dates=24 Dec to 2 Jan 2027", ".xxxxxxxxxx." },
		{ "Dates=2026-12-24..2027-01-02", ".xxxxxxxxxx." },
		{ "Dates=2026-12-24-2027-01-02", ".xxxxxxxxxx." },
		{ "Dates=Nov-Dec", "xxxxxxxxx..." },
		{ "Dates=Feb 29", "............" },
		{ "Days=weekdays\nExceptDates=Dec 25, Jan 1", "xx...xxxx..." },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(calendar(cases[i][0], "2026-12-23", 12, 12), cases[i][1]);
}

static void the_small_hours_belong_to_the_evening_before(void **state)
{
	assert_string_equal(calendar("Dates=Dec 31\nHours=8pm-2am", "2026-12-30", 1, 4), "..x.");
	assert_string_equal(calendar("Dates=Dec 31\nHours=8pm-2am", "2026-12-30", 21, 4), ".x..");
}

static void mistakes_name_their_cause(void **state)
{
	static const char *const cases[][2] = {
		{ "Days=Mon-Fry", "f:2: there is no day \"Fry\"; the nearest is Fri" },
		{ "Days=Montag", "there is no day \"Montag\"; the nearest is Monday" },
		{ "Days=holidays", "there is no day \"holidays\"; write days as" },
		{ "Days=Mon-", "there is no day \"\"" },
		{ "Hours=9-5", "warning: Hours=9-5 means 09:00-05:00" },
		{ "\nDates=1/5", "f:3: cannot read the dates \"1/5\": day and month could be" },
		{ "Dates=Feb 30", "the calendar has no such day" },
		{ "Dates=2027-02-29", "the calendar has no such day" },
		{ "Dates=12.25.2026", "the calendar has no such day" },
		{ "Dates=Dec 26-24", "it ends before it begins" },
		{ "Dates=2026-12-24 to 2026-01-02", "it ends before it begins" },
		{ "Dates=12-25", "write Dec 25" },
		{ "Dates=25 Dec 26", "write Dec 25" },
		{ "Dates=Easter", "write Dec 25" },
		{ "Dates=", "write Dec 25" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_contains(calendar(cases[i][0], "2026-12-21", 12, 1), cases[i][1]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(days_in_every_form),
		cmocka_unit_test(dates_in_every_form),
		cmocka_unit_test(the_small_hours_belong_to_the_evening_before),
		cmocka_unit_test(mistakes_name_their_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
