/* dates.h - lists of dates and date ranges, such as "Dec 24-26, 2027-03-29". */
#pragma once

#include <time.h>

#include "clients/glyphkiosk/common/loader.h"

struct kiosk_date_range;

/* Joins the entries into one list, which is NULL if empty. Mistakes are reported. */
struct kiosk_date_range *dates_parse(struct kiosk_loader *loader, const struct key_list *entries);

/* A range includes both of its ends. Without a year it holds in every year. */
bool dates_contain(const struct kiosk_date_range *list, const struct tm *day);
