/* placeholder_parse.h - reads a placeholder, and finds its source. */
#pragma once

#include "clients/glyphkiosk/template/placeholder.h"

/*
 * Reads what stands between the braces, which it cuts up and goes on using.
 * Returns NULL after reporting a mistake.
 */
struct kiosk_placeholder *placeholder_parse(struct template_scope *scope, char *text);

/* The same for a test of the placeholder's value. Returns false after a report. */
bool placeholder_parse_test(struct template_scope *scope, struct kiosk_placeholder *placeholder,
			    char *text, bool in_when, struct kiosk_comparison *test);

/* Whether a placeholder of that name has a meaning that no section may take. */
bool placeholder_name_is_taken(const char *name);
