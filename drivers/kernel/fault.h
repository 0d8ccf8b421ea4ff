/* fault.h - why a device cannot be used, in words for the log. */
#pragma once

#include <stdbool.h>

#include "base/os/log.h"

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

/*
 * For a device that is opened again after each replug: call with the result of each try, and
 * a flag that starts false. If it once opened for root and is now refused, the fault says so.
 */
int fault_of_replug(struct fault *fault, int error, bool *opened_as_root);

/* Says that another program has the device, which is a `kind` such as "port". Returns -EBUSY. */
int fault_of_busy(struct fault *fault, const char *path, const char *kind);

/*
 * The messages that say whether one device works. They are rate-limited, but one
 * that was left out is written once it has stood for ten seconds, so the last
 * line about the device is true. Starts zeroed; one thread at a time.
 */
struct fault_log {
	struct log_limit limit;
	struct fault pending; /* the latest message, if it was left out */
	enum log_level level;
	nsec_t due;
};

void fault_log_write(struct fault_log *log, nsec_t now, enum log_level level, const char *format,
		     ...) PRINTF_LIKE(4, 5);

/* When fault_log_flush() next has something to do; perhaps NEVER. */
nsec_t fault_log_deadline(const struct fault_log *log);

/* Writes the pending message, if it is due. At exit, pass NEVER. */
void fault_log_flush(struct fault_log *log, nsec_t now);
