/* view_log.c - keeps the log's latest lines while the panel has the terminal. */
#include "drivers/virtual/view_log.h"

#include <curses.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/log.h"

#define KEPT_LINES 200

struct view_log_line {
	enum log_level level;
	char *text;
};

struct view_log {
	void (*on_line)(void *context);
	void *context;

	pthread_mutex_t lock; /* over the rest */
	struct view_log_line lines[KEPT_LINES];
	size_t total; /* line n is at n % KEPT_LINES */
};

static size_t oldest(const struct view_log *log)
{
	return log->total - MIN(log->total, KEPT_LINES);
}

static void store_line(void *context, enum log_level level, const char *text)
{
	struct view_log *log = context;
	char *copy = strdup(text);
	struct view_log_line *line;

	if (!copy)
		return;
	pthread_mutex_lock(&log->lock);
	line = &log->lines[log->total++ % KEPT_LINES];
	free(line->text);
	*line = (struct view_log_line){ level, copy };
	pthread_mutex_unlock(&log->lock);
	log->on_line(log->context);
}

struct view_log *view_log_new(void (*on_line)(void *context), void *context)
{
	struct view_log *log = malloc(sizeof(*log));

	if (!log)
		return NULL;
	*log = (struct view_log){ .on_line = on_line,
				  .context = context,
				  .lock = PTHREAD_MUTEX_INITIALIZER };
	if (isatty(STDERR_FILENO))
		log_divert(store_line, log);
	return log;
}

/* The window wraps long lines, and scrolls the earlier ones away. */
void view_log_draw(struct view_log *log, int top)
{
	WINDOW *window = top < LINES ? derwin(stdscr, LINES - top, COLS, top, 0) : NULL;

	if (!window)
		return;
	scrollok(window, TRUE);
	pthread_mutex_lock(&log->lock);
	for (size_t n = log->total - MIN(log->total - oldest(log), (size_t)LINES); n < log->total;
	     n++) {
		const struct view_log_line *line = &log->lines[n % KEPT_LINES];

		if (getcurx(window) > 0)
			waddch(window, '\n');
		wattrset(window, line->level <= LEVEL_ERROR ? A_BOLD : A_NORMAL);
		waddstr(window, line->text);
	}
	pthread_mutex_unlock(&log->lock);
	delwin(window);
}

void view_log_free(struct view_log *log)
{
	if (!log)
		return;
	log_divert(NULL, NULL);
	if (oldest(log) > 0)
		log_warning(
			"%zu earlier lines of the log were not kept; to keep them all, redirect "
			"standard error to a file",
			oldest(log));
	for (size_t n = oldest(log); n < log->total; n++) {
		struct view_log_line *line = &log->lines[n % KEPT_LINES];

		log_write(line->level, "%s", line->text);
		free(line->text);
	}
	free(log);
}
