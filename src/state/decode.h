/* decode.h - brings back the kept screens of a state file, whatever bytes it holds. */
#pragma once

#include "model/kept_set.h"

struct state_outcome {
	bool other_version; /* so nothing was read */
	bool damaged;
	int restored;
	int refused; /* by a limit */
};

/*
 * `text` has a NUL after its length, and is changed. If the machine's uptime has grown since the
 * writing, at least that much time has passed, with or without a reboot, and is taken off. The
 * time of day is never used, since many boards boot with a wrong one.
 */
struct state_outcome state_decode(struct kept_set *set, char *text, size_t length, int uptime);
