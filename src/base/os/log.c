/* log.c - one line a message, to standard error or syslog. */
#include "base/os/log.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "base/os/descriptors.h"
#include "base/text/text.h"

#define LINE_SIZE      1024
#define LIMIT_WINDOW   (60 * SECOND)
#define LIMIT_MESSAGES 10

static const int syslog_priorities[] = {
	[LEVEL_CRITICAL] = LOG_CRIT, [LEVEL_ERROR] = LOG_ERR, [LEVEL_WARNING] = LOG_WARNING,
	[LEVEL_NOTICE] = LOG_NOTICE, [LEVEL_INFO] = LOG_INFO, [LEVEL_DEBUG] = LOG_DEBUG,
};

static _Atomic enum log_level threshold = LEVEL_WARNING;

static struct {
	pthread_mutex_t lock;
	enum log_target target;
	bool may_drop; /* standard error is a terminal, which may go unread for ever */
	unsigned dropped;
	void (*sink)(void *context, enum log_level level, const char *line);
	void *context;
} output = { .lock = PTHREAD_MUTEX_INITIALIZER };

void log_configure(enum log_level level, enum log_target target)
{
	threshold = level;
	pthread_mutex_lock(&output.lock);
	if (target != TO_STDERR && output.target == TO_STDERR)
		openlog(program_invocation_short_name, LOG_PID, LOG_DAEMON);
	output.target = target;
	output.may_drop = isatty(STDERR_FILENO);
	pthread_mutex_unlock(&output.lock);
}

void log_divert(void (*sink)(void *context, enum log_level level, const char *line), void *context)
{
	pthread_mutex_lock(&output.lock);
	output.sink = sink;
	output.context = context;
	pthread_mutex_unlock(&output.lock);
}

static bool try_print(const char *line)
{
	char text[LINE_SIZE + 32];

	snprintf(text, sizeof(text), "%.24s: %s\n", program_invocation_short_name, line);
	return descriptor_write_nowait(STDERR_FILENO, text, strlen(text)) == (ssize_t)strlen(text);
}

static void print_or_drop(const char *line)
{
	if (output.dropped) {
		char notice[80];

		snprintf(notice, sizeof(notice), "%u messages were lost: the terminal was not read",
			 output.dropped);
		if (try_print(notice))
			output.dropped = 0;
	}
	output.dropped += !try_print(line);
}

static void PRINTF_LIKE(2, 0) emit(enum log_level level, const char *format, va_list arguments)
{
	char raw[LINE_SIZE];
	char line[LINE_SIZE];
	int saved_errno = errno;

	if (level > threshold)
		return;
	vsnprintf(raw, sizeof(raw), format, arguments);
	text_escape(line, sizeof(line), raw);

	pthread_mutex_lock(&output.lock);
	if (output.target != TO_STDERR)
		syslog(syslog_priorities[level], "%s", line);
	if (output.target != TO_SYSLOG && output.sink)
		output.sink(output.context, level, line);
	else if (output.target != TO_SYSLOG && output.may_drop)
		print_or_drop(line);
	else if (output.target != TO_SYSLOG)
		fprintf(stderr, "%s: %s\n", program_invocation_short_name, line);
	pthread_mutex_unlock(&output.lock);
	errno = saved_errno;
}

void log_write(enum log_level level, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	emit(level, format, arguments);
	va_end(arguments);
}

void log_limited(struct log_limit *limit, nsec_t now, enum log_level level, const char *format, ...)
{
	va_list arguments;

	if (level > threshold)
		return;
	if (now >= limit->window_end) {
		if (limit->suppressed)
			log_write(level, "%u messages like the next were left out",
				  limit->suppressed);
		*limit = (struct log_limit){ .window_end = now + LIMIT_WINDOW };
	}
	if (limit->written == LIMIT_MESSAGES) {
		limit->suppressed++;
		return;
	}
	limit->written++;
	va_start(arguments, format);
	emit(level, format, arguments);
	va_end(arguments);
}
