/*
 * session.h - one run of glyphctl against the server, as plain blocking calls.
 *
 * The first failure is logged and kept. Every wait after it returns at once,
 * so a command needs no error check until its end.
 */
#pragma once

#include "clients/lib/address.h"
#include "clients/lib/screen.h"

/* Exit statuses beyond success, failure and EXIT_USAGE. */
#define EXIT_NO_SERVER	  3
#define EXIT_NEEDS_GLYPHD 4

struct ctl_session;

typedef void ctl_line_handler(void *context, const char *line);

/*
 * Connects and learns the server's size. `extension` names what the user asked
 * for that only glyphd can do, or is NULL. Returns 0 or an exit status.
 */
int ctl_open(struct ctl_session **opened, const struct lcd_address *address, const char *extension);

/* Disconnects, and returns the exit status. */
int ctl_close(struct ctl_session *session);

struct lcd_server *ctl_server(struct ctl_session *session);

/* Records a failure that the caller has found. */
void ctl_fail(struct ctl_session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* Waits until every command has been answered. Returns false if anything has failed. */
bool ctl_sync(struct ctl_session *session);

/* Sends a command and passes on each line of its answer. Returns as ctl_sync(). */
bool ctl_ask(struct ctl_session *session, const char *command, ctl_line_handler *take,
	     void *context);

/* Stays connected for a while, which may be NEVER. */
void ctl_stay(struct ctl_session *session, nsec_t span);

/*
 * Passes on the lines of standard input until it ends. `draw` is called after
 * new lines, but only as often as the server keeps up, and always at the end.
 */
void ctl_follow_input(struct ctl_session *session, ctl_line_handler *take,
		      void (*draw)(void *context), void *context);
