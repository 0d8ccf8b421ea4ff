/* fault.h - why a device cannot be used, in words for the log. */
#pragma once

#include "base/macros.h"

/* Names the device, the cause and the next step. Whoever retries decides when to log it. */
struct fault {
	char text[256];
};

/* Sets the text, and returns `error`, a negative errno. */
int fault_set(struct fault *fault, int error, const char *format, ...) PRINTF_LIKE(3, 4);

/*
 * Explains why a device node did not open, and returns `error`. A refusal
 * names the user and the group that is wanted; for a node that is missing,
 * the next step is `if_missing`.
 */
int fault_of_open(struct fault *fault, int error, const char *path, const char *if_missing);
