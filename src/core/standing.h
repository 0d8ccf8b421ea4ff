/* standing.h - whether a kept screen can be seen, and why not. */
#pragma once

#include "core/core.h"

#define STANDING_PANEL_DOWN "panel-down"

struct standing {
	const char *state; /* "visible", "waiting", "covered", "hidden" or STANDING_PANEL_DOWN */
	char reason[384];  /* for a panel that is down, it has the fault */
};

struct standing standing_of(const struct core *core, const struct kept *kept);
