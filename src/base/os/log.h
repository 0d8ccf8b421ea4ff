/*
 * log.h - one line a message, to standard error or syslog, from any thread.
 *
 * Control characters and broken UTF-8 are escaped here, so callers may pass
 * text from anywhere. Messages carry no final newline.
 */
#pragma once

#include <stdbool.h>

#include "base/macros.h"
#include "base/os/clock.h"

/* The numbers are those of ReportLevel. */
enum log_level {
	LEVEL_CRITICAL,
	LEVEL_ERROR,
	LEVEL_WARNING,
	LEVEL_NOTICE,
	LEVEL_INFO,
	LEVEL_DEBUG,
};

enum log_target {
	TO_STDERR,
	TO_SYSLOG,
	TO_BOTH,
};

/* Drops messages less urgent than the level. Until called: warnings, to standard error. */
void log_configure(enum log_level level, enum log_target target);

/*
 * For services. From now on a line for which there is no room, in a pipe or terminal that
 * nobody reads or in a file at its size limit, is dropped. The next line written gives the count.
 */
void log_never_wait(void);

/*
 * Hands the lines meant for standard error to a function instead, for as long
 * as something else owns the terminal; NULL ends that. The function runs on
 * the thread that logs, one call at a time, and must not log.
 */
void log_divert(void (*sink)(void *context, enum log_level level, const char *line), void *context);

/* Keeps errno. */
void log_write(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_error(...)	 log_write(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_write(LEVEL_WARNING, __VA_ARGS__)
#define log_notice(...)	 log_write(LEVEL_NOTICE, __VA_ARGS__)
#define log_info(...)	 log_write(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...)	 log_write(LEVEL_DEBUG, __VA_ARGS__)

/* The budget of one kind of message. Starts zeroed; one thread at a time. */
struct log_limit {
	nsec_t window_end;
	unsigned written;
	unsigned suppressed;
};

/*
 * For messages that outsiders can cause at will: writes ten a minute, and
 * says with the next one written how many were left out.
 */
void log_limited(struct log_limit *limit, nsec_t now, enum log_level level, const char *format, ...)
	PRINTF_LIKE(4, 5);
