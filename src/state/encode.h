/* encode.h - turns the kept screens into the text of a state file. */
#pragma once

#include "model/kept_set.h"

/* `uptime` is the machine's, in seconds. The caller frees the text. NULL if memory is short. */
char *state_encode(const struct kept_set *set, nsec_t now, int uptime);
