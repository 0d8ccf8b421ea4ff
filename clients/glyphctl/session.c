/* session.c - one run of glyphctl against the server, as plain blocking calls. */
#include "clients/glyphctl/session.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/line_reader.h"
#include "base/log.h"
#include "clients/lib/connection.h"

struct ctl_session {
	struct event_base *loop;
	struct lcd_connection *connection;
	int status;
	bool ready;
	ctl_line_handler *take_answer;
	void *answer_context;
};

struct ctl_input {
	struct ctl_session *session;
	struct line_reader lines;
	bool changed;
	bool ended;
};

static void fail(struct ctl_session *session, int status, const char *message)
{
	if (session->status)
		return;
	log_error("%s", message);
	session->status = status;
}

void ctl_fail(struct ctl_session *session, const char *format, ...)
{
	char message[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	fail(session, EXIT_FAILURE, message);
}

static void on_ready(void *context)
{
	struct ctl_session *session = context;

	session->ready = true;
}

static void on_refused(void *context, const char *reason)
{
	ctl_fail(context, "the server refused: %s", reason);
}

static void on_line(void *context, const char *line)
{
	struct ctl_session *session = context;

	if (session->take_answer)
		session->take_answer(session->answer_context, line);
}

static void on_lost(void *context, const char *message)
{
	fail(context, EXIT_NO_SERVER, message);
}

static const struct lcd_connection_handlers handlers = {
	.ready = on_ready,
	.refused = on_refused,
	.line = on_line,
	.lost = on_lost,
};

/* Waits for something to happen. Returns false if anything has failed. */
static bool step(struct ctl_session *session)
{
	if (!session->status && event_base_loop(session->loop, EVLOOP_ONCE) != 0)
		ctl_fail(session, "cannot wait for the server: %s", strerror(errno));
	return !session->status;
}

static void handshake(struct ctl_session *session, const struct lcd_address *address,
		      const char *extension)
{
	lcd_connection_open(session->connection);
	while (!session->ready)
		if (!step(session))
			return;

	if (extension && !ctl_server(session)->is_glyphd) {
		log_error("%s needs glyphd, and the server at %s is LCDd or a compatible one",
			  extension, address->text);
		session->status = EXIT_NEEDS_GLYPHD;
	}
	lcd_server_send(ctl_server(session), "client_set -name glyphctl");
}

int ctl_open(struct ctl_session **opened, const struct lcd_address *address, const char *extension)
{
	struct ctl_session *session = calloc(1, sizeof(*session));

	if (!session) {
		log_error("out of memory");
		return EXIT_FAILURE;
	}
	session->loop = lcd_connection_loop_new();
	if (session->loop)
		session->connection =
			lcd_connection_new(session->loop, address, &handlers, session);
	if (session->connection)
		handshake(session, address, extension);
	else
		ctl_fail(session, "cannot start: %s", strerror(errno));

	if (session->status)
		return ctl_close(session);
	*opened = session;
	return 0;
}

int ctl_close(struct ctl_session *session)
{
	int status = session->status;

	lcd_connection_free(session->connection);
	if (session->loop)
		event_base_free(session->loop);
	free(session);
	return status;
}

struct lcd_server *ctl_server(struct ctl_session *session)
{
	return lcd_connection_server(session->connection);
}

bool ctl_sync(struct ctl_session *session)
{
	while (lcd_connection_busy(session->connection) && step(session))
		continue;
	return !session->status;
}

bool ctl_ask(struct ctl_session *session, const char *command, ctl_line_handler *take,
	     void *context)
{
	session->take_answer = take;
	session->answer_context = context;
	lcd_server_send(ctl_server(session), "%s", command);
	ctl_sync(session);
	session->take_answer = NULL;
	return !session->status;
}

void ctl_stay(struct ctl_session *session, nsec_t span)
{
	struct timeval timeout = clock_timeval(span);

	if (span != NEVER && event_base_loopexit(session->loop, &timeout) < 0)
		ctl_fail(session, "out of memory");
	while (step(session) && !event_base_got_exit(session->loop))
		continue;
}

static void on_input(evutil_socket_t fd, short what, void *context)
{
	struct ctl_input *input = context;
	char bytes[16384];
	ssize_t length = read(fd, bytes, sizeof(bytes));

	if (length > 0) {
		line_reader_feed(&input->lines, bytes, (size_t)length);
		input->changed = true;
	} else if (length == 0) {
		line_reader_finish(&input->lines);
		input->ended = true;
	} else if (errno != EAGAIN && errno != EINTR) {
		ctl_fail(input->session, "cannot read the input: %s", strerror(errno));
	}
}

void ctl_follow_input(struct ctl_session *session, ctl_line_handler *take,
		      void (*draw)(void *context), void *context)
{
	struct ctl_input input = { .session = session,
				   .lines = { take, context },
				   .changed = true };
	struct event *readable =
		event_new(session->loop, STDIN_FILENO, EV_READ | EV_PERSIST, on_input, &input);

	if (!readable || event_add(readable, NULL) < 0)
		ctl_fail(session, "out of memory");
	do {
		if (input.changed && !lcd_connection_busy(session->connection)) {
			draw(context);
			input.changed = false;
		}
	} while (step(session) && !input.ended);
	if (readable)
		event_free(readable);
	draw(context);
}
