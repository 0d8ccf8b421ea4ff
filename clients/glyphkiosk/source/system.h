/* system.h - the built-in sources, which read the clock, /proc and /sys, and need no section. */
#pragma once

#include "clients/glyphkiosk/source/system_reading.h"

struct system_field {
	const char *name; /* "used" in {memory.used}; "" for the main value */
	enum kiosk_unit unit;
};

struct system_builtin {
	const char *name;
	enum kiosk_value_state (*read)(struct system_reading *reading);
	int interval;		       /* in seconds, by default */
	const char *argument;	       /* by default; NULL if it takes none */
	struct system_field fields[6]; /* the main value first, and then until a NULL name */
	/* It gives a list, whose items have those fields. A section may take its name. */
	bool is_list;
};

/* Ends with a NULL name. */
extern const struct system_builtin system_builtins[];

/* Looks up a name such as "memory.used", in any letter case. Sets `*field`, or returns NULL. */
const struct system_builtin *system_find(const char *name, const struct system_field **field);

/* The unit of a built-in source's field. UNIT_TEXT for any other field or source. */
enum kiosk_unit system_field_unit(struct kiosk_source *source, const char *name);

/*
 * The source in `list` that reads just this, which is added if there is none.
 * The argument is borrowed. Returns NULL after a report.
 */
struct kiosk_source *system_source(struct kiosk_loader *loader, struct kiosk_source **list,
				   const struct system_builtin *builtin, const char *argument,
				   nsec_t interval);
