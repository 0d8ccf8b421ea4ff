/* hours.c - ranges of the time of day. */
#include "base/text/hours.h"

#include <stdio.h>
#include <string.h>

#include "base/text/scan.h"

#define NOON (12 * 60)

enum clock_form {
	FORM_24_HOUR,
	FORM_AM_PM,
	FORM_EITHER, /* from 1 to 12, with neither a leading zero nor am or pm */
};

struct written_time {
	int minute;
	enum clock_form form;
};

static const struct text_choice named_times[] = {
	{ "noon", NOON },
	{ "midday", NOON },
	{ "midnight", 0 },
	{ NULL },
};

static const struct text_choice halves[] = {
	{ "am", 0 },	  { "a.m.", 0 },   { "a.m", 0 },  { "a", 0 }, { "pm", NOON },
	{ "p.m.", NOON }, { "p.m", NOON }, { "p", NOON }, { NULL },
};

/* Reads the minutes of 9:30, 9.30 or 9h30, if there are any. */
static int scan_minutes(const char **text)
{
	const char *rest = *text + 1;
	int minutes;

	if (!**text || !strchr(":.hH", **text) || scan_digits(&rest, &minutes) != 2)
		return 0;
	*text = rest;
	return minutes;
}

static bool scan_time(const char **text, struct written_time *time)
{
	const struct text_choice *word = scan_choice(text, named_times);
	bool padded;
	int digits, hour, minutes;

	if (word) {
		*time = (struct written_time){ word->value, FORM_AM_PM };
		return true;
	}
	scan_blanks(text);
	padded = **text == '0';
	digits = scan_digits(text, &hour);
	minutes = digits > 2 ? hour % 100 : scan_minutes(text); /* 0930 */
	hour /= digits > 2 ? 100 : 1;
	if (digits < 1 || digits > 4 || minutes >= 60)
		return false;

	word = scan_choice(text, halves);
	if (word) {
		*time = (struct written_time){ hour % 12 * 60 + minutes + word->value, FORM_AM_PM };
		return hour <= 12;
	}
	scan_word(text, "h");
	*time = (struct written_time){ hour * 60 + minutes,
				       padded || hour > 12 ? FORM_24_HOUR : FORM_EITHER };
	return time->minute <= MINUTES_A_DAY;
}

/* Where only one end says am or pm, the other is the nearer reading: 9-5pm, 1-5pm. */
static void infer_half(struct written_time *start, struct written_time *end)
{
	int span = (end->minute - start->minute + MINUTES_A_DAY) % MINUTES_A_DAY;
	struct written_time *open = start->form == FORM_AM_PM ? end : start;
	struct written_time *other = open == end ? start : end;

	if (open->form != FORM_EITHER || other->form != FORM_AM_PM)
		return;
	if (span == 0 || span > NOON)
		open->minute = (open->minute + NOON) % MINUTES_A_DAY;
	open->form = FORM_AM_PM;
}

/* Sets `unlikely` if a time seems to be meant as one after noon. */
static bool scan_hours(const char *text, struct hours *hours, bool *unlikely)
{
	int previous_end = 0;

	*hours = (struct hours){ 0 };
	do {
		struct written_time start, end;

		if (hours->count == HOURS_RANGES_MAX || !scan_time(&text, &start) ||
		    !scan_range_mark(&text) || !scan_time(&text, &end))
			return false;
		infer_half(&start, &end);
		if (start.minute == end.minute)
			return false;
		/* As in "9-5", and in "9-12, 1-5". */
		if (end.form == FORM_EITHER && start.minute < NOON + 60 &&
		    (end.minute < start.minute || end.minute < previous_end))
			*unlikely = true;
		previous_end = end.minute;
		hours->ranges[hours->count++] = (struct hours_range){ start.minute, end.minute };
	} while (scan_next_item(&text));
	return true;
}

static bool parse_hours(const char *value, void *member)
{
	struct hours hours;
	bool unlikely = false;

	if (!scan_hours(value, &hours, &unlikely))
		return false;
	*(struct hours *)member = hours;
	return true;
}

static void format_hours(const void *member, char text[KEY_TEXT_SIZE])
{
	const struct hours *hours = member;

	for (int i = 0; i < hours->count; i++) {
		const struct hours_range *range = &hours->ranges[i];
		size_t used = strlen(text);

		snprintf(text + used, KEY_TEXT_SIZE - used, "%s%02d:%02d-%02d:%02d", i ? ", " : "",
			 range->start / 60, range->start % 60, range->end / 60, range->end % 60);
	}
}

static const char *check_hours(const char *value)
{
	struct hours hours;
	bool unlikely = false;

	scan_hours(value, &hours, &unlikely);
	return unlikely ? "write pm for a time after noon, as in 9am-5pm, or 05:00 for the morning"
			: NULL;
}

const struct key_syntax hours_syntax = {
	.size = sizeof(struct hours),
	.allowed = "up to 12 periods of the day, such as 9:00-12:30, 14:00-18:00 or 9am-5pm",
	.parse = parse_hours,
	.format = format_hours,
	.check = check_hours,
};

bool hours_contain(const struct hours *hours, int minute)
{
	for (int i = 0; i < hours->count; i++) {
		const struct hours_range *range = &hours->ranges[i];
		bool started = minute >= range->start;
		bool ended = minute >= range->end;

		if (range->start < range->end ? started && !ended : started || !ended)
			return true;
	}
	return false;
}
