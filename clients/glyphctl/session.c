/* session.c - one run of glyphctl against the server, as plain blocking calls. */
#include "clients/glyphctl/session.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "clients/lib/connection.h"

#define RETRY_INTERVAL (250 * MILLISECOND)

struct ctl_session {
	const struct lcd_address *address;
	const char *extension;
	struct event_base *loop;
	struct event *timer;
	struct lcd_connection *connection;
	int status;
	bool ready;
	bool lost; /* and to be tried again */
	nsec_t wait;
	nsec_t absent_since; /* NEVER unless the server is being waited for */
	const char *tolerated;
	ctl_line_handler *take;
	void *context;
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
	session->absent_since = NEVER;
}

static void on_refused(void *context, const char *reason)
{
	struct ctl_session *session = context;

	if (!session->tolerated || strcmp(reason, session->tolerated) != 0)
		ctl_fail(session, "the server refused: %s", reason);
}

static void on_line(void *context, const char *line)
{
	struct ctl_session *session = context;

	if (session->take)
		session->take(session->context, line);
}

static void on_lost(void *context, const char *message)
{
	struct ctl_session *session = context;
	nsec_t now = clock_now();

	if (session->absent_since == NEVER) {
		session->absent_since = now;
		if (session->wait && !session->status)
			log_warning("%s; waiting for it", message);
	}
	if (now - session->absent_since < session->wait)
		session->lost = true;
	else
		fail(session, EXIT_NO_SERVER, message);
}

static const struct lcd_connection_handlers handlers = {
	.ready = on_ready,
	.refused = on_refused,
	.line = on_line,
	.lost = on_lost,
};

/* The timer only has to end a wait. */
static void on_timer(evutil_socket_t fd, short what, void *context)
{
}

struct ctl_session *ctl_session_new(const struct lcd_address *address, const char *extension,
				    nsec_t wait)
{
	struct ctl_session *session = malloc(sizeof(*session));

	if (!session) {
		log_error("out of memory");
		return NULL;
	}
	*session = (struct ctl_session){ address, extension, lcd_connection_loop_new(),
					 .wait = wait, .absent_since = NEVER };
	if (session->loop) {
		session->timer = evtimer_new(session->loop, on_timer, NULL);
		session->connection =
			lcd_connection_new(session->loop, address, &handlers, session);
	}
	if (session->timer && session->connection)
		return session;
	log_error("cannot start: %s", strerror(errno));
	ctl_session_free(session);
	return NULL;
}

int ctl_session_free(struct ctl_session *session)
{
	int status = session->status;

	lcd_connection_free(session->connection);
	if (session->timer)
		event_free(session->timer);
	if (session->loop)
		event_base_free(session->loop);
	free(session);
	return status;
}

static void run_loop_once(struct ctl_session *session, nsec_t deadline)
{
	struct timeval timeout = clock_timeval(deadline - clock_now());

	if ((deadline != NEVER && evtimer_add(session->timer, &timeout) < 0) ||
	    event_base_loop(session->loop, EVLOOP_ONCE) != 0)
		ctl_fail(session, "cannot wait for the server: %s", strerror(errno));
	evtimer_del(session->timer);
}

static bool is_healthy(const struct ctl_session *session)
{
	return !session->status && !session->lost;
}

bool ctl_wait(struct ctl_session *session, nsec_t deadline)
{
	if (is_healthy(session))
		run_loop_once(session, deadline);
	return is_healthy(session);
}

static bool handshake(struct ctl_session *session)
{
	session->ready = session->lost = false;
	lcd_connection_open(session->connection);
	while (!session->ready)
		if (!ctl_wait(session, NEVER))
			return false;

	if (session->extension && !ctl_server(session)->is_glyphd) {
		log_error("%s needs glyphd, and the server at %s is LCDd or a compatible one",
			  session->extension, session->address->text);
		session->status = EXIT_NEEDS_GLYPHD;
		return false;
	}
	lcd_server_send(ctl_server(session), "client_set -name glyphctl");
	return true;
}

void ctl_connect(struct ctl_session *session,
		 void (*talk)(struct ctl_session *session, void *context), void *context)
{
	while (!session->status) {
		nsec_t retry_at;

		if (handshake(session))
			talk(session, context);
		if (!session->lost)
			return;
		retry_at = clock_now() + RETRY_INTERVAL;
		while (!session->status && clock_now() < retry_at)
			run_loop_once(session, retry_at);
	}
}

struct lcd_server *ctl_server(struct ctl_session *session)
{
	return lcd_connection_server(session->connection);
}

struct event_base *ctl_loop(struct ctl_session *session)
{
	return session->loop;
}

void ctl_tolerate(struct ctl_session *session, const char *reason)
{
	session->tolerated = reason;
}

void ctl_listen(struct ctl_session *session, ctl_line_handler *take, void *context)
{
	session->take = take;
	session->context = context;
}

bool ctl_is_busy(const struct ctl_session *session)
{
	return lcd_connection_busy(session->connection);
}

bool ctl_sync(struct ctl_session *session)
{
	while (ctl_is_busy(session) && ctl_wait(session, NEVER))
		continue;
	return is_healthy(session);
}

bool ctl_ask(struct ctl_session *session, const char *command, ctl_line_handler *take,
	     void *context)
{
	ctl_listen(session, take, context);
	lcd_server_send(ctl_server(session), "%s", command);
	ctl_sync(session);
	ctl_listen(session, NULL, NULL);
	return is_healthy(session);
}
