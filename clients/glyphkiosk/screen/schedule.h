/* schedule.h - the hours and weekdays at which a screen shows. */
#pragma once

#include <time.h>

#include "clients/glyphkiosk/loader.h"

#define PERIODS_MAX 12

/* Zeroed, it holds at all times. */
struct timetable {
	unsigned days; /* a bit for each, from Sunday's; 0 for every day */
	/* In minutes of the day. One that runs past midnight belongs to the day that it began. */
	struct period {
		int start, end;
	} periods[PERIODS_MAX];
	int period_count; /* 0 for all day */
};

/* Each reads a list with commas, such as "Mon-Fri, Sun" or "9-12:30, 22:00-02:00", or reports. */
void timetable_parse_days(struct kiosk_loader *loader, const char *text,
			  struct timetable *timetable);
void timetable_parse_hours(struct kiosk_loader *loader, const char *text,
			   struct timetable *timetable);

bool timetable_is_always(const struct timetable *timetable);
bool timetable_holds(const struct timetable *timetable, const struct tm *time);
