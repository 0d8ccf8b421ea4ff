/* search.c - keeps the panels that drivers find, the likeliest first. */
#include <stdarg.h>

#include "drivers/driver.h"

void driver_search_add(struct driver_search *search, struct driver_finding finding,
		       const char *format, ...)
{
	size_t at = search->count;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(finding.lines, sizeof(finding.lines), format, arguments);
	va_end(arguments);
	while (at > 0 && search->findings[at - 1].certainty < finding.certainty)
		at--;
	if (at == ARRAY_SIZE(search->findings))
		return;
	/* If the list is full, the least likely goes. */
	search->count = MIN(search->count + 1, ARRAY_SIZE(search->findings));
	for (size_t i = search->count - 1; i > at; i--)
		search->findings[i] = search->findings[i - 1];
	search->findings[at] = finding;
}
