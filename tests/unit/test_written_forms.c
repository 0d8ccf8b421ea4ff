/* test_written_forms.c - numbers, durations, hours and names as people write them. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/text/choice.h"
#include "base/text/hours.h"
#include "base/text/number.h"
#include "base/text/spelling.h"
#include "tests/unit/unit.h"

/* "NUMBER|what follows", or why there is none. */
static const char *number_in(const char *text, enum number_mark mark)
{
	static char result[128];
	const char *end;
	double number;
	int error = number_read(text, mark, &number, &end);

	if (error)
		return error == -EDOM ? "ambiguous" : "none";
	snprintf(result, sizeof(result), "%.12g|%s", number, end);
	return result;
}

static void clear_numbers_need_no_option(void **state)
{
	static const char *const cases[][2] = {
		{ "21.5", "21.5|" },
		{ " \t+5 V", "5| V" },
		{ "21,5°C", "21.5|°C" },
		{ "−3,25", "-3.25|" },
		{ "–7", "-7|" },
		{ "-.5", "-0.5|" },
		{ ",5", "0.5|" },
		{ "0,306", "0.306|" },
		{ "1234,567", "1234.567|" },
		{ "3,3061", "3.3061|" },
		{ "3.306", "3.306|" },
		{ "1,234,567", "1234567|" },
		{ "1,234.5", "1234.5|" },
		{ "12,34,567.8", "1234567.8|" },
		{ "1.234.567", "1234567|" },
		{ "1.234,56 €", "1234.56| €" },
		{ "12 345", "12345|" },
		{ "12 345,678", "12345.678|" },
		{ "1\u00a0234\u00a0567", "1234567|" },
		{ "12\u202f345,6", "12345.6|" },
		{ "12\u2009345", "12345|" },
		{ "1'234.5", "1234.5|" },
		{ "1’234’567", "1234567|" },
		{ "1e9", "1000000000|" },
		{ "1,5E+03x", "1500|x" },
		{ "0x10", "16|" },
		{ "5.", "5|" },
		{ "0.42 12.34", "0.42| 12.34" },
		{ "0,52, 0,58", "0.52|, 0,58" },
		{ "21.5,400", "21.5|,400" },
		{ "12 34", "12| 34" },
		{ "12 345 6789", "12| 345 6789" },
		{ "12\t345", "12|\t345" },
		{ "1.2.3", "1.2|.3" },
		{ "", "none" },
		{ "-", "none" },
		{ "--5", "none" },
		{ "nan", "none" },
		{ "inf", "none" },
		{ "1e999", "none" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(number_in(cases[i][0], NUMBER_MARK_UNKNOWN), cases[i][1]);
}

static void the_decimal_mark_settles_the_others(void **state)
{
	/* The text, then its reading with the mark unknown, a point, and a comma. */
	static const char *const cases[][4] = {
		{ "3,306", "ambiguous", "3306|", "3.306|" },
		{ "-123,456 W", "ambiguous", "-123456| W", "-123.456| W" },
		{ "21,5,40", "ambiguous", "21|,5,40", "21.5|,40" },
		{ "3.306", "3.306|", "3.306|", "3306|" },
		{ "21.5", "21.5|", "21.5|", "21.5|" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		for (int mark = NUMBER_MARK_UNKNOWN; mark <= NUMBER_MARK_COMMA; mark++)
			assert_string_equal(number_in(cases[i][0], mark), cases[i][1 + mark]);
}

static void durations_take_units(void **state)
{
	static const struct text_choice good[] = {
		{ "5", 5000 },	      { "2.5", 2500 },	   { "2,5", 2500 },
		{ ".5", 500 },	      { "5s", 5000 },	   { "5 Seconds", 5000 },
		{ "250ms", 250 },     { "2m", 120000 },	   { "1.5 min", 90000 },
		{ "1h30m", 5400000 }, { "1m 30s", 90000 }, { "2 days", 172800000 },
	};
	static const char *const bad[] = {
		"",    "s",	"-5",	    "5x",    "1h30",
		"5 5", "1,500", "2 months", "4000d", "99999999999999999999",
	};
	nsec_t span;

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		assert_int_equal(number_duration(good[i].name, &span), 0);
		assert_int_equal(span, good[i].value * MILLISECOND);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_int_equal(number_duration(bad[i], &span), -EINVAL);
	assert_int_equal(number_seconds("5s", &span), -EINVAL);
}

/* The hours in their usual form, with " ?" after them if they draw a warning. */
static const char *hours_in(const char *text)
{
	static char result[KEY_TEXT_SIZE + sizeof(" ?")];
	char usual[KEY_TEXT_SIZE] = "";
	struct hours hours;

	if (!hours_syntax.parse(text, &hours))
		return "refused";
	hours_syntax.format(&hours, usual);
	snprintf(result, sizeof(result), "%s%s", usual, hours_syntax.check(text) ? " ?" : "");
	return result;
}

static void hours_in_every_form(void **state)
{
	static const char *const office[] = {
		"9-17",
		"09:00 - 17:00",
		"9.00-17.00",
		"9am-5pm",
		"9 a.m. – 5 P.M.",
		"9-5pm",
		"9am-5",
		"9h-17h",
		"9h00—17h00",
		"0900-1700",
		"9 to 17",
		"9am-17:00",
		"9\u202fAM\u2009–\u20095\u202fPM",
	};
	static const char *const cases[][2] = {
		{ "1-5pm", "13:00-17:00" },
		{ "10pm-7", "22:00-07:00" },
		{ "10-2am", "22:00-02:00" },
		{ "12am-12:30pm", "00:00-12:30" },
		{ "noon-midnight", "12:00-00:00" },
		{ "0-24", "00:00-24:00" },
		{ "9-12:30, 14-18", "09:00-12:30, 14:00-18:00" },
		{ "9-12; 2-6pm", "09:00-12:00, 14:00-18:00" },
		{ "9-12 and 14-18", "09:00-12:00, 14:00-18:00" },
		{ "22-6", "22:00-06:00" },
		{ "9-05:00", "09:00-05:00" },
		{ "9-5", "09:00-05:00 ?" },
		{ "09:00-5:30", "09:00-05:30 ?" },
		{ "9-12, 1-5", "09:00-12:00, 01:00-05:00 ?" },
		{ "", "refused" },
		{ "9", "refused" },
		{ "9-9", "refused" },
		{ "9-25", "refused" },
		{ "9:60-17", "refused" },
		{ "9.5-17", "refused" },
		{ "9-17pm", "refused" },
		{ "9-17 sharp", "refused" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(office); i++)
		assert_string_equal(hours_in(office[i]), "09:00-17:00");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(hours_in(cases[i][0]), cases[i][1]);
}

static void hours_hold_from_their_start_until_their_end(void **state)
{
	struct hours hours;

	assert_true(hours_syntax.parse("22:00-06:30, 12-13", &hours));
	for (int minute = 0; minute < MINUTES_A_DAY; minute++)
		assert_int_equal(hours_contain(&hours, minute),
				 minute < 390 || minute / 60 == 12 || minute >= 1320);
}

static void hints_are_near_or_absent(void **state)
{
	static const char *const names[] = {
		"time",		"cpu",	  "memory", "memory.used", "temperature", "net.address",
		"net.address6", "pin_D6", "pin_D7", "WaitTime",	   "Tuesday",	  "Port",
	};
	static const char *const cases[][2] = {
		{ "temp", "temperature" },
		{ "tempe", "temperature" },
		{ "ip", "net.address" },
		{ "ram", "memory" },
		{ "mem.used", "memory.used" },
		{ "memory.usde", "memory.used" },
		{ "d7", "pin_D7" },
		{ "tmie", "time" },
		{ "wait_time", "WaitTime" },
		{ "PortNumber", "Port" },
		{ "Weekdays", "none" },
		{ "fan", "none" },
		{ "", "none" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct spelling spelling = { .word = cases[i][0] };
		const char *guess;

		for (size_t j = 0; j < ARRAY_SIZE(names); j++)
			spelling_offer(&spelling, names[j]);
		guess = spelling_guess(&spelling);
		assert_string_equal(guess ? guess : "none", cases[i][1]);
		assert_int_equal(*spelling_hint(&spelling) != '\0', guess != NULL);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(clear_numbers_need_no_option),
		cmocka_unit_test(the_decimal_mark_settles_the_others),
		cmocka_unit_test(durations_take_units),
		cmocka_unit_test(hours_in_every_form),
		cmocka_unit_test(hours_hold_from_their_start_until_their_end),
		cmocka_unit_test(hints_are_near_or_absent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
