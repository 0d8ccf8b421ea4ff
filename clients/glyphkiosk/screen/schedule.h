/* schedule.h - the hours, weekdays and dates at which a screen shows. */
#pragma once

#include <time.h>

#include "base/text/hours.h"
#include "clients/glyphkiosk/screen/dates.h"

/* Zeroed, it holds at all times. Hours that run past midnight belong to the day they began. */
struct kiosk_schedule {
	struct hours hours;		/* none for all day */
	unsigned days;			/* a bit for each, from Sunday's; 0 for every day */
	struct kiosk_date_range *dates; /* NULL for all dates */
	struct kiosk_date_range *except_dates;
};

/* The keys that schedule_read() takes from a section, for schema_report_unknown(). */
extern const struct schema_key schedule_keys[];

/* Mistakes are reported through the loader. */
void schedule_read(struct kiosk_loader *loader, const struct ini_section *section,
		   struct kiosk_schedule *schedule);

bool schedule_is_always(const struct kiosk_schedule *schedule);
bool schedule_holds(const struct kiosk_schedule *schedule, const struct tm *time);
