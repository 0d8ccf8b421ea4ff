/* input.c - follows standard input, and copies it for --tee. */
#include "clients/glyphctl/input.h"

#include <errno.h>
#include <limits.h>
#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/os/line_reader.h"

struct ctl_input {
	struct ctl_session *session;
	struct line_reader lines;
	struct event *readable, *writable; /* one at a time is pending, until the end */
	bool tee;
	bool output_failed;
	bool ended;
	/* What a writable pipe takes at once, so that a slow reader never blocks the loop. */
	char bytes[PIPE_BUF];
	size_t length, written;
};

static void await_next(struct ctl_input *input)
{
	bool must_write = input->tee && !input->output_failed && input->written < input->length;

	if (event_add(must_write ? input->writable : input->readable, NULL) < 0) {
		ctl_fail(input->session, "out of memory");
		input->ended = true;
	}
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct ctl_input *input = context;
	ssize_t length = read(fd, input->bytes, sizeof(input->bytes));

	if (length > 0 || (length < 0 && (errno == EAGAIN || errno == EINTR))) {
		input->length = (size_t)MAX(length, 0);
		input->written = 0;
		line_reader_feed(&input->lines, input->bytes, input->length);
		await_next(input);
		return;
	}
	if (length < 0)
		ctl_fail(input->session, "cannot read the input: %s", strerror(errno));
	line_reader_finish(&input->lines);
	input->ended = true;
	/* The next program in the pipeline need not wait while the screen stays up. */
	if (input->tee && !freopen(_PATH_DEVNULL, "w", stdout))
		ctl_fail(input->session, "cannot close the output: %s", strerror(errno));
}

static void on_writable(evutil_socket_t fd, short what, void *context)
{
	struct ctl_input *input = context;
	ssize_t written = write(fd, input->bytes + input->written, input->length - input->written);

	if (written >= 0) {
		input->written += (size_t)written;
	} else if (errno != EAGAIN && errno != EINTR) {
		input->output_failed = true;
		/* A reader that exits early, such as head(1), is no failure. */
		if (errno != EPIPE)
			ctl_fail(input->session, "cannot write the output: %s", strerror(errno));
	}
	await_next(input);
}

struct ctl_input *ctl_input_new(struct ctl_session *session, const struct ctl_request *request,
				ctl_line_handler *take, void *context)
{
	struct ctl_input *input = malloc(sizeof(*input));
	struct event_base *loop = ctl_loop(session);

	if (input) {
		*input = (struct ctl_input){
			.session = session,
			.lines = { take, context, request->encoding },
			.readable = event_new(loop, STDIN_FILENO, EV_READ, on_readable, input),
			.writable = event_new(loop, STDOUT_FILENO, EV_WRITE, on_writable, input),
		};
	}
	if (!input || !input->readable || !input->writable) {
		ctl_fail(session, "out of memory");
		ctl_input_free(input);
		return NULL;
	}
	input->tee = request->tee;
	await_next(input);
	return input;
}

bool ctl_input_has_ended(const struct ctl_input *input)
{
	return input->ended;
}

void ctl_input_free(struct ctl_input *input)
{
	if (!input)
		return;
	while (input->tee && !input->ended &&
	       event_base_loop(ctl_loop(input->session), EVLOOP_ONCE) == 0)
		continue;
	if (input->readable)
		event_free(input->readable);
	if (input->writable)
		event_free(input->writable);
	free(input);
}
