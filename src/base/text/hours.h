/* hours.h - ranges of the time of day, such as "9:00-12:30, 14-18" or "10pm-7am". */
#pragma once

#include <stdbool.h>

#include "base/text/key_syntax.h"

#define MINUTES_A_DAY	 (24 * 60)
#define HOURS_RANGES_MAX 12

/* In minutes of the day, without its end. If it ends before it starts, it runs past midnight. */
struct hours_range {
	int start, end;
};

/* Zeroed, it has no ranges. */
struct hours {
	struct hours_range ranges[HOURS_RANGES_MAX];
	int count;
};

/*
 * For a KEY_CUSTOM whose member is a struct hours. Times without am or pm are
 * on the 24-hour clock, with a warning where that is unlikely, as in "9-5".
 */
extern const struct key_syntax hours_syntax;

/* Whether a minute of the day, counted from midnight, lies in one of the ranges. */
bool hours_contain(const struct hours *hours, int minute);
