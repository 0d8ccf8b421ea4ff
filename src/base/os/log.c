/* log.c - one line a message, to standard error or syslog. */
#include "base/os/log.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <syslog.h>
#include <unistd.h>

#include "base/os/descriptors.h"
#include "base/text/text.h"

#define SYSLOG_PATH    "/dev/log"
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
	bool never_waits;
	unsigned stderr_dropped, syslog_dropped;
	void (*sink)(void *context, enum log_level level, const char *line);
	void *context;
} output = { .lock = PTHREAD_MUTEX_INITIALIZER };

void log_configure(enum log_level level, enum log_target target)
{
	threshold = level;
	pthread_mutex_lock(&output.lock);
	output.target = target;
	pthread_mutex_unlock(&output.lock);
}

/* Unlike SIG_IGN, a handler is not passed on to the programs that we start. */
static void ignore_signal(int number)
{
}

void log_never_wait(void)
{
	/* A write past the limit on a file's size then merely fails. */
	sigaction(SIGXFSZ, &(struct sigaction){ .sa_handler = ignore_signal }, NULL);
	pthread_mutex_lock(&output.lock);
	output.never_waits = true;
	pthread_mutex_unlock(&output.lock);
}

void log_divert(void (*sink)(void *context, enum log_level level, const char *line), void *context)
{
	pthread_mutex_lock(&output.lock);
	output.sink = sink;
	output.context = context;
	pthread_mutex_unlock(&output.lock);
}

/* This and the next return false if the line is lost. */
static bool to_stderr(enum log_level level, const char *line)
{
	char text[LINE_SIZE + 32];
	int length =
		snprintf(text, sizeof(text), "%.24s: %s\n", program_invocation_short_name, line);

	if (!output.never_waits)
		return fputs(text, stderr) != EOF;
	return descriptor_write_nowait(STDERR_FILENO, text, (size_t)length) == length;
}

/* syslog() would wait for a logger that has stalled. */
static bool to_syslog(enum log_level level, const char *line)
{
	static const struct sockaddr_un logger = { AF_UNIX, SYSLOG_PATH };
	static const int types[] = { SOCK_DGRAM, SOCK_STREAM };
	char text[LINE_SIZE + 64];
	int length = snprintf(text, sizeof(text), "<%d>%.24s[%d]: %s\n",
			      LOG_DAEMON | syslog_priorities[level], program_invocation_short_name,
			      (int)getpid(), line);
	bool sent = false;

	for (size_t i = 0; i < ARRAY_SIZE(types) && !sent; i++) {
		int fd = socket(AF_UNIX, types[i] | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

		if (fd < 0)
			break;
		sent = connect(fd, (const struct sockaddr *)&logger, sizeof(logger)) == 0 &&
		       send(fd, text, (size_t)length, MSG_NOSIGNAL) == length;
		close(fd);
	}
	return sent;
}

static void write_or_drop(bool (*write_line)(enum log_level level, const char *line),
			  unsigned *dropped, enum log_level level, const char *line)
{
	if (*dropped) {
		char notice[80];

		snprintf(notice, sizeof(notice),
			 "%u messages were lost: the log had no room for them", *dropped);
		if (write_line(LEVEL_WARNING, notice))
			*dropped = 0;
	}
	*dropped += !write_line(level, line);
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
		write_or_drop(to_syslog, &output.syslog_dropped, level, line);
	if (output.target != TO_SYSLOG && output.sink)
		output.sink(output.context, level, line);
	else if (output.target != TO_SYSLOG)
		write_or_drop(to_stderr, &output.stderr_dropped, level, line);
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
