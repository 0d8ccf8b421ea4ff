/* frame_printer.c - prints frames to standard output. */
#include "base/display/frame_printer.h"

#include <errno.h>
#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/descriptors.h"
#include "base/os/log.h"

#define FRAME_SIZE (CANVAS_MAX_CELLS * UTF8_MAX + 2 * CANVAS_MAX_COLS + 4 * (CANVAS_MAX_ROWS + 2))

struct text_frame {
	size_t length;
	char text[FRAME_SIZE];
};

struct frame_printer {
	struct event *writable;
	bool failing;
	struct text_frame latest;
	bool latest_waits; /* for the rest of the frame before it */
	struct text_frame sending;
	size_t sent;
};

static void append_line(struct text_frame *frame, char edge, const char *text, int length)
{
	frame->length += (size_t)snprintf(frame->text + frame->length, FRAME_SIZE - frame->length,
					  "%c%.*s%c\n", edge, length, text, edge);
}

static void format_frame(struct text_frame *frame, const struct display_snapshot *snapshot)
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

/* A frame that was begun is finished first, so that the reader gets only whole ones. */
static void print_latest(struct frame_printer *printer)
{
	struct text_frame *frame = &printer->sending;

	while (printer->latest_waits || printer->sent < frame->length) {
		ssize_t written;

		if (printer->latest_waits &&
		    (printer->sent == 0 || printer->sent == frame->length)) {
			*frame = printer->latest;
			printer->sent = 0;
			printer->latest_waits = false;
		}
		written = descriptor_write_nowait(STDOUT_FILENO, frame->text + printer->sent,
						  frame->length - printer->sent);
		if (written == -EAGAIN) {
			event_add(printer->writable, NULL);
			return;
		}
		if (written < 0 && !printer->failing)
			log_error("standard output: cannot print frames: %s",
				  strerror((int)-written));
		printer->failing = written < 0;
		printer->sent = written < 0 ? frame->length : printer->sent + (size_t)written;
	}
}

static void on_writable(evutil_socket_t fd, short events, void *printer)
{
	print_latest(printer);
}

struct frame_printer *frame_printer_new(struct event_base *loop)
{
	struct frame_printer *printer = calloc(1, sizeof(*printer));

	if (!printer)
		return NULL;
	printer->writable = event_new(loop, STDOUT_FILENO, EV_WRITE, on_writable, printer);
	if (!printer->writable) {
		free(printer);
		return NULL;
	}
	return printer;
}

void frame_printer_show(struct frame_printer *printer, const struct display_snapshot *snapshot)
{
	struct text_frame frame;

	format_frame(&frame, snapshot);
	if (frame.length == printer->latest.length &&
	    memcmp(frame.text, printer->latest.text, frame.length) == 0)
		return;
	printer->latest = frame;
	printer->latest_waits = true;
	print_latest(printer);
}

void frame_printer_free(struct frame_printer *printer)
{
	if (!printer)
		return;
	event_free(printer->writable);
	free(printer);
}
