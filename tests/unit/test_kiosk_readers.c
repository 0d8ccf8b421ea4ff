/* test_kiosk_readers.c - a number or a time is read whole, or fails with the cause. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphkiosk/data/quantity.h"
#include "clients/glyphkiosk/data/timestamp.h"
#include "clients/glyphkiosk/template/format.h"
#include "tests/unit/unit.h"

#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"

/* Thursday, 24 December 2026, 23:30 UTC: already Friday in Berlin. */
#define NOW 1798155000

/* A text, and what it reads as; or, after a !, a part of the cause. */
typedef const char *const reading[2];

static void check(const char *const each[2], const char *problem, const char *result)
{
	if (problem ? *each[1] != '!' || !strstr(problem, each[1] + 1)
		    : strcmp(result, each[1]) != 0)
		fail_msg("\"%s\" should be %s, and not: %s", each[0], each[1],
			 problem ? problem : result);
}

/* A ? follows a number that draws the warning about columns. */
static void check_numbers(struct quantity_kind kind, const reading *cases, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct quantity quantity;
		const char *problem =
			quantity_read(cases[i][0], strlen(cases[i][0]), kind, &quantity);
		char result[64];

		snprintf(result, sizeof(result), "%.15g%s", quantity.number,
			 quantity.may_be_columns ? "?" : "");
		check(cases[i], problem, result);
	}
}

#define NUMBERS(unit, ...)                                                                         \
	do {                                                                                       \
		static const reading cases[] = { __VA_ARGS__ };                                    \
		check_numbers((struct quantity_kind){ unit, "W" }, cases, ARRAY_SIZE(cases));      \
	} while (0)

static void a_blank_joins_digits_only_in_a_whole_value(void **state)
{
	NUMBERS(UNIT_NUMBER, { "5 404.log", "5" }, { "5 404", "5404?" }, { "5 404_old", "5" },
		{ "5 404/index.html", "5" }, { "5 100MB.bin", "5" }, { "5 100-errors", "5" },
		{ "45 100", "45100?" }, { "45\t100", "45" }, { "45\n100", "45" },
		{ "45  100", "45" }, { "12 345 W", "12345" }, { "12 345W", "12345" },
		{ "1 234,56 €", "1234.56" }, { "1 234 руб.", "1234" }, { "1 234 km/h", "1234" },
		{ "45 100 7", "45" }, { "12 345 W today", "12?" },
		{ "12\u00a0345 W today", "12345" }, { "95,100", "!decimal-mark" });
}

static void sizes_are_read_as_tools_write_them(void **state)
{
	NUMBERS(UNIT_NUMBER, { "72G", "77309411328" }, { "1,5K", "1536" }, { "4.0k", "4096" },
		{ "1.5Ti", "1649267441664" }, { "16384 kB", "16777216" }, { "2 MiB/s", "2097152" },
		{ "512B", "512" }, { "1K\t/srv", "1024" }, { "5m", "5" }, { "20g", "20" },
		{ "300 K", "300" }, { "13.4E", "13.4" }, { "100Mb/s", "100" }, { "3 kW", "3" },
		{ "2 Tickets", "2" });
	NUMBERS(UNIT_BYTES, { "512m", "536870912" }, { "1 G", "1073741824" }, { "3 Kb", "3072" },
		{ "16E", "!too large" });
	NUMBERS(UNIT_CELSIUS, { "300K", "300" }, { "48.3'C", "48.3" });
	NUMBERS(UNIT_SI, { "3.9kW", "3900" }, { "3,9 kW", "3900" }, { "250 mW", "0.25" },
		{ "2MW", "2000000" }, { "5uW", "5e-06" }, { "4k", "4000" }, { "7 W", "7" },
		{ "3.9 kWh", "!another unit" });
}

static void no_tail_that_changes_a_number_is_dropped(void **state)
{
	NUMBERS(UNIT_NUMBER, { "1:30", "!more than one number" }, { "3/4", "!column" },
		{ "1.2.3", "!more than" }, { "2026-12-24", "!more than" },
		{ "1h30m", "!more than" }, { "5'11\"", "!more than" }, { "1½", "!more than" },
		{ "10³", "!more than" }, { "12m3", "12" }, { "21.5C/40%", "21.5" }, { "5(3)", "5" },
		{ "12 µg/m3", "12" }, { "21.5;40", "21.5" }, { "21.5,40", "21.5" },
		{ "0.42 0.30 1/234", "0.42" }, { "45%", "45" }, { "5.", "5" },
		{ "", "!not a number" });
	NUMBERS(UNIT_DURATION, { "300", "300" }, { "5m", "300" }, { "300 Sek", "300" },
		{ "1h 30m", "5400" }, { "1:30:00", "5400" }, { "300 seconds left", "300" },
		{ "12.5 99.1", "12.5" }, { "1:30", "!not a duration" },
		{ "3 weeks", "!not a duration" }, { "3 days, 4:05", "!not a duration" });
}

/* Writes digits in groups of three from the right. */
static void group(char *to, const char *digits, const char *separator)
{
	for (size_t left = strlen(digits); left > 0; left--) {
		*to++ = *digits++;
		if (left % 3 == 1 && left > 1)
			to = stpcpy(to, separator);
	}
	*to = '\0';
}

static double roll_number(struct dice *dice, char whole[16], char fraction[16])
{
	char plain[40];
	unsigned digits = 1 + dice_roll(dice, 10);
	unsigned decimals = dice_roll(dice, 6);

	for (unsigned i = 0; i < digits; i++)
		whole[i] = (char)('0' + (i || digits == 1 ? dice_roll(dice, 10)
							  : 1 + dice_roll(dice, 9)));
	whole[digits] = '\0';
	for (unsigned i = 0; i < decimals; i++)
		fraction[i] = (char)('0' + dice_roll(dice, 10));
	fraction[decimals] = '\0';
	snprintf(plain, sizeof(plain), "%s.%s", whole, fraction);
	return strtod(plain, NULL);
}

#define PICK(dice, array) (array)[dice_roll(dice, ARRAY_SIZE(array))]

/* Without `decimal-mark` it may fail as ambiguous, and only 1.234 is taken on trust. */
static void a_number_in_any_accepted_form_reads_as_itself(void **state)
{
	static const char *const signs[] = { "", "+", "-", "−" };
	static const char *const separators[] = { "", NULL, " ", "\u00a0", "\u202f", "'", "_" };
	static const struct text_choice tails[] = {
		{ "", 1 },     { "%", 1 },	{ " °C", 1 },	   { " km/h", 1 },
		{ "K", 1024 }, { " kB", 1024 }, { "Mi", 1 << 20 }, { " MiB/s", 1 << 20 },
	};
	struct dice dice = { 27 };

	for (int round = 0; round < 30000; round++) {
		char whole[16], fraction[16], grouped[40], text[96];
		double number = roll_number(&dice, whole, fraction);
		bool has_comma = dice_roll(&dice, 2);
		const char *sign = PICK(&dice, signs);
		const char *separator = PICK(&dice, separators);
		struct text_choice tail = PICK(&dice, tails);
		struct quantity_kind kind = { .mark = has_comma ? NUMBER_MARK_COMMA
								: NUMBER_MARK_POINT };
		struct quantity read;
		const char *problem;

		group(grouped, whole, separator ? separator : has_comma ? "." : ",");
		snprintf(text, sizeof(text), "%s%s%s%s%s", sign, grouped,
			 !*fraction  ? ""
			 : has_comma ? ","
				     : ".",
			 fraction, tail.name);
		number *= strchr("+", *sign) ? tail.value : -tail.value;
		if (dice_roll(&dice, 2) &&
		    (separator || !has_comma || strlen(whole) > 6 || *fraction))
			kind.mark = NUMBER_MARK_UNKNOWN;
		problem = quantity_read(text, strlen(text), kind, &read);
		if (problem ? kind.mark || !read.is_ambiguous : read.number != number)
			fail_msg("\"%s\" reads as %.17g: %s", text, read.number,
				 problem ? problem : "");
	}
}

static void a_number_that_we_write_reads_as_itself(void **state)
{
	static const char *const separators[] = { NULL, ",", ".", " ", "'" };
	/* The share of a number that its unit may round away. */
	static const struct {
		enum kiosk_unit unit;
		double error;
	} units[] = { { UNIT_NUMBER, 1e-11 },
		      { UNIT_SI, 0.051 },
		      { UNIT_BYTES, 0.051 },
		      { UNIT_RATE, 0.051 } };
	struct dice dice = { 28 };

	for (int round = 0; round < 30000; round++) {
		char whole[16], fraction[16], text[NUMBER_TEXT_SIZE];
		double number =
			roll_number(&dice, whole, fraction) * (dice_roll(&dice, 2) ? 1 : -1);
		unsigned pick = dice_roll(&dice, ARRAY_SIZE(units));
		struct format_style style = { "W", PICK(&dice, separators), dice_roll(&dice, 2) };
		struct quantity_kind kind = { units[pick].unit, "W", NUMBER_MARK_POINT };
		struct quantity read;

		if (style.thousands && *style.thousands == '.')
			kind.mark = NUMBER_MARK_COMMA;
		if (kind.unit == UNIT_BYTES || kind.unit == UNIT_RATE)
			number = (double)(long long)number;
		else if (dice_roll(&dice, 4) == 0)
			number /= 1e6;
		format_number(text, number, kind.unit, DECIMALS_AUTO, &style);
		if (strchr(text, 'e') || quantity_read(text, strlen(text), kind, &read) ||
		    fabs(read.number - number) > fabs(number) * units[pick].error)
			fail_msg("%.17g is written as \"%s\"", number, text);
	}
}

static void check_times(int direction, const reading *cases, size_t count)
{
	setenv("TZ", BERLIN, 1);
	for (size_t i = 0; i < count; i++) {
		char result[32] = "";
		double seconds;
		const char *problem =
			timestamp_read(cases[i][0], strlen(cases[i][0]), NOW, direction, &seconds);

		if (!problem)
			timestamp_format(seconds, "%F %R", result, sizeof(result));
		check(cases[i], problem, result);
	}
}

#define TIMES(direction, ...)                                                                      \
	do {                                                                                       \
		static const reading cases[] = { __VA_ARGS__ };                                    \
		check_times(direction, cases, ARRAY_SIZE(cases));                                  \
	} while (0)

static void one_moment_in_many_forms(void **state)
{
	static const char *const forms[] = {
		"Fri, 25 Dec 2026 04:30:00 GMT",
		"Fri, 25 Dec 2026 05:30:00 +0100",
		"Thu, 24 Dec 2026 23:30:00 EST",
		"Friday, 25-Dec-2026 04:30:00 UTC",
		"Fri Dec 25 05:30:00 CET 2026",
		"Fri Dec 25 2026 05:30:00 GMT+0100 (Central European Standard Time)",
		"Dec 25 04:30:00 2026 GMT",
		"Fri 2026-12-25 05:30:00 CET",
		"December 25th, 2026 at 5:30 AM",
		"25. Dec 2026, 05:30",
		"2026-12-25 05:30:00.123 +0100 CET",
		"2026-12-25T05:30+01:00[Europe/Berlin]",
		"2026/12/25 5:30",
		"25.12.2026 05:30",
		"25/12/2026 05:30",
		"12/25/2026 5:30:00 am",
		"20261225053000",
		"202612250530",
		"20261225043000Z",
		"20261225T0530",
		"/Date(1798173000352)/",
		"/Date(1798173000352+0100)/",
		"1798173000",
		"1.798173e+09",
		"1798173000000000000",
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		check_times(0, &(reading){ forms[i], "2026-12-25 05:30" }, 1);
}

static void a_doubtful_date_fails_with_the_cause(void **state)
{
	TIMES(1, { "24.12", "!a date, a time or a number" },
	      { "18.30", "!a date, a time or a number" }, { "05/06", "!either way round" },
	      { "05-06-2026", "!either way round" }, { "25.12.26", "!year of four digits" },
	      { "46381", "!spreadsheet" }, { "46381.75", "!spreadsheet" },
	      { "0", "!neither a date" }, { "1830", "!neither a date" },
	      { "25122026", "!neither a date" }, { "20271310183000", "!neither a date" },
	      { "2026-12-25 10:00 IST", "!offset such as" }, { "2026-04-31", "!does not have" },
	      { "24:30", "!not a time" }, { "Mon 10:00", "!not a time" }, { "Dec", "!not a time" },
	      { "", "!not a time" }, { "2026-12-25 later", "!not a time" });
}

static void a_time_without_its_day_or_year_recurs(void **state)
{
	TIMES(1, { "23:45Z", "2026-12-25 00:45" }, { "23:15Z", "2026-12-26 00:15" },
	      { "19:00-05:00", "2026-12-25 01:00" }, { "6:30 pm", "2026-12-25 18:30" },
	      { "24.12.", "2027-12-24 00:00" }, { "12/25", "2026-12-25 00:00" },
	      { "31/12", "2026-12-31 00:00" }, { "05-06", "2027-05-06 00:00" },
	      { "6 May", "2027-05-06 00:00" }, { "02-29", "2028-02-29 00:00" });
	TIMES(-1, { "23:15Z", "2026-12-25 00:15" }, { "23:45Z", "2026-12-24 00:45" },
	      { "Dec 31 08:00:00", "2025-12-31 08:00" }, { "02-29", "2024-02-29 00:00" });
}

static void no_number_becomes_a_day_in_1970(void **state)
{
	struct dice dice = { 29 };

	for (int round = 0; round < 20000; round++) {
		char whole[16], fraction[16], text[40];
		double seconds;

		roll_number(&dice, whole, fraction);
		snprintf(text, sizeof(text), "%s%s%s", whole, dice_roll(&dice, 2) ? "." : "",
			 fraction);
		if (!timestamp_read(text, strlen(text), NOW, 0, &seconds) && seconds >= 0 &&
		    seconds < 366 * SECONDS_A_DAY && strncmp(text, "197", 3) != 0)
			fail_msg("%s is in 1970", text);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_blank_joins_digits_only_in_a_whole_value),
		cmocka_unit_test(sizes_are_read_as_tools_write_them),
		cmocka_unit_test(no_tail_that_changes_a_number_is_dropped),
		cmocka_unit_test(a_number_in_any_accepted_form_reads_as_itself),
		cmocka_unit_test(a_number_that_we_write_reads_as_itself),
		cmocka_unit_test(one_moment_in_many_forms),
		cmocka_unit_test(a_doubtful_date_fails_with_the_cause),
		cmocka_unit_test(a_time_without_its_day_or_year_recurs),
		cmocka_unit_test(no_number_becomes_a_day_in_1970),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
