/*
 * session.h - one run of glyphctl against the server, as plain blocking calls.
 *
 * The first failure is logged and kept. Every wait after it, or after the loss
 * of the connection, returns at once, so a command needs few error checks.
 */
#pragma once

#include <event2/event.h>

#include "base/os/clock.h"
#include "clients/lib/address.h"
#include "clients/lib/server.h"

/* Exit statuses beyond success, failure and EXIT_USAGE. */
#define EXIT_NO_SERVER	  3
#define EXIT_NEEDS_GLYPHD 4

struct ctl_session;

typedef void ctl_line_handler(void *context, const char *line);

/*
 * Does not connect yet. `extension` names what the user asked for that only
 * glyphd can do, or is NULL. The server may be absent for `wait` at a time,
 * which may be NEVER. Borrows the address. Returns NULL after logging why.
 */
struct ctl_session *ctl_session_new(const struct lcd_address *address, const char *extension,
				    nsec_t wait);

/* Disconnects, and returns the exit status. */
int ctl_session_free(struct ctl_session *session);

/* Connects and calls `talk`; does so again if the connection is lost and may be waited for. */
void ctl_connect(struct ctl_session *session,
		 void (*talk)(struct ctl_session *session, void *context), void *context);

struct lcd_server *ctl_server(struct ctl_session *session);

/* For other events, which run during every wait. */
struct event_base *ctl_loop(struct ctl_session *session);

/* Records a failure that the caller has found. */
void ctl_fail(struct ctl_session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* From now on, a refusal for this reason is no failure. */
void ctl_tolerate(struct ctl_session *session, const char *reason);

/* Passes on the server's events and the lines of its answers, until called with NULL. */
void ctl_listen(struct ctl_session *session, ctl_line_handler *take, void *context);

/* Waits for any event, or the deadline. Returns false after a failure or a lost connection. */
bool ctl_wait(struct ctl_session *session, nsec_t deadline);

/* Whether some command is still unanswered. */
bool ctl_is_busy(const struct ctl_session *session);

/* Waits until none is. This and the next return as ctl_wait(). */
bool ctl_sync(struct ctl_session *session);

/* Sends a command and passes on each line of its answer. */
bool ctl_ask(struct ctl_session *session, const char *command, ctl_line_handler *take,
	     void *context);
