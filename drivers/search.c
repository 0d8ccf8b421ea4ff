/* search.c - keeps the panels that drivers find, the likeliest first. */
#include <stdarg.h>

#include "drivers/driver.h"

void driver_search_add(struct driver_search *search, struct driver_finding finding,
		       const char *format, ...)
{
	size_t at = search->count;
	va_list arguments;

	if (at == ARRAY_SIZE(search->findings))
		return;
	va_start(arguments, format);
	vsnprintf(finding.lines, sizeof(finding.lines), format, arguments);
	va_end(arguments);
	for (; at > 0 && search->findings[at - 1].certainty < finding.certainty; at--)
		search->findings[at] = search->findings[at - 1];
	search->findings[at] = finding;
	search->count++;
}
