/* status_list.c - exit statuses or HTTP statuses, as a key lists them: "4, 8-15". */
#include "clients/glyphkiosk/io/status_list.h"

static bool scan_range(const char **text, int *low, int *high)
{
	if (!scan_digits(text, low))
		return false;
	*high = *low;
	if (!scan_range_mark(text))
		return true;
	scan_blanks(text);
	return scan_digits(text, high) > 0;
}

void status_list_check(struct kiosk_loader *loader, const struct ini_section *section,
		       const char *key, int min, int max)
{
	const struct ini_entry *entry = ini_find(section, key);
	const char *text = entry ? entry->value : "";
	int low, high;

	while (entry && scan_next_item(&text)) {
		if (scan_range(&text, &low, &high) && min <= low && low <= high && high <= max)
			continue;
		loader->line = ini_line(section, key);
		loader_fail(
			loader,
			"%s cannot be \"%s\": it must list numbers from %d to %d, as in %d, %d-%d",
			key, entry->value, min, max, min + 1, min + 3, min + 7);
		return;
	}
}

bool status_list_has(const char *list, long status)
{
	int low, high;

	while (scan_next_item(&list) && scan_range(&list, &low, &high))
		if (low <= status && status <= high)
			return true;
	return false;
}
