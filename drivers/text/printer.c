/* printer.c - prints frames to standard output. */
#include "drivers/text/printer.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"

#define FRAME_SIZE ((SNAPSHOT_ROW_SIZE + 3) * (CANVAS_MAX_ROWS + 2))

static_assert(FRAME_SIZE <= PIPE_BUF, "a pipe with any room must take a whole frame");

struct frame {
	size_t length;
	char text[FRAME_SIZE];
};

struct printer {
	struct event *writable;
	bool failing;
	struct frame latest;
};

static void append_line(struct frame *frame, char edge, const char *text, int length)
{
	frame->length += (size_t)snprintf(frame->text + frame->length, FRAME_SIZE - frame->length,
					  "%c%.*s%c\n", edge, length, text, edge);
}

static void lay_out(struct frame *frame, const struct display_snapshot *snapshot)
{
	char rule[CANVAS_MAX_COLS];
	char text[SNAPSHOT_ROW_SIZE];

	memset(rule, '-', sizeof(rule));
	frame->length = 0;
	append_line(frame, '+', rule, snapshot->cols);
	for (int row = 0; row < snapshot->rows; row++)
		append_line(frame, '|', display_snapshot_row_text(snapshot, row, text),
			    SNAPSHOT_ROW_SIZE);
	append_line(frame, '+', rule, snapshot->cols);
}

/* Polls, since O_NONBLOCK would also change the stream for the shell that shares it. */
static void print_latest(struct printer *printer)
{
	struct pollfd out = { .fd = STDOUT_FILENO, .events = POLLOUT };
	bool failed;

	if (poll(&out, 1, 0) < 1) {
		event_add(printer->writable, NULL);
		return;
	}
	event_del(printer->writable);
	failed = write(STDOUT_FILENO, printer->latest.text, printer->latest.length) < 0;
	if (failed && !printer->failing)
		log_error("standard output: cannot print frames: %s", strerror(errno));
	printer->failing = failed;
}

static void on_writable(evutil_socket_t fd, short events, void *printer)
{
	print_latest(printer);
}

struct printer *printer_new(struct event_base *loop)
{
	struct printer *printer = calloc(1, sizeof(*printer));

	if (!printer)
		return NULL;
	printer->writable = event_new(loop, STDOUT_FILENO, EV_WRITE, on_writable, printer);
	if (!printer->writable) {
		free(printer);
		return NULL;
	}
	return printer;
}

void printer_show(struct printer *printer, const struct display_snapshot *snapshot)
{
	struct frame frame;

	lay_out(&frame, snapshot);
	if (frame.length == printer->latest.length &&
	    memcmp(frame.text, printer->latest.text, frame.length) == 0)
		return;
	printer->latest = frame;
	print_latest(printer);
}

void printer_free(struct printer *printer)
{
	if (!printer)
		return;
	event_free(printer->writable);
	free(printer);
}
