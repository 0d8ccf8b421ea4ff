/* builtin.h - the sources that are read without starting a process. */
#pragma once

#include "clients/glyphkiosk/pool.h"
#include "clients/glyphkiosk/reading.h"
#include "clients/glyphkiosk/source.h"

struct builtin {
	const char *name;
	enum value_state (*read)(struct reading *reading);
	enum unit unit;
	int interval;	      /* in seconds, by default */
	const char *argument; /* by default; NULL if it takes none */
	enum aspect aspect;
	bool needs_argument;
};

/* Ends with a NULL name. */
extern const struct builtin builtins[];

/* The one with that name, in any letter case, or NULL. */
const struct builtin *builtin_find(const char *name);

/*
 * The source in `list` that reads just this, which is added if there is none.
 * The argument is borrowed. Returns NULL if memory is short.
 */
struct source *builtin_source(struct source **list, struct pool *pool,
			      const struct builtin *builtin, const char *argument, nsec_t interval);
