/*
 * session.h - one run of glyphctl against the server, as plain blocking calls.
 *
 * The first failure is logged and kept. Every wait after it returns at once,
 * so a command can be written straight down and be judged at its end.
 */
#pragma once

#include "clients/lib/address.h"
#include "clients/lib/screen.h"

/* Exit statuses beyond success, failure and EXIT_USAGE. */
#define EXIT_NO_SERVER	  3
#define EXIT_NEEDS_GLYPHD 4

struct session;

typedef void line_handler(void *context, const char *line);

/*
 * Connects and learns the server's size. `extension` names what the user asked
 * for that only glyphd can do, or is NULL. Returns 0 or an exit status.
 */
int session_open(struct session **opened, const struct lcd_address *address, const char *extension);

/* Disconnects, and returns the exit status. */
int session_close(struct session *session);

struct lcd_server *session_server(struct session *session);

/* Records a failure that the caller has found. */
void session_fail(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* Waits until every command has been answered. Returns false if anything has failed. */
bool session_settle(struct session *session);

/* Sends a command and passes on each line of its answer. Returns as session_settle(). */
bool session_ask(struct session *session, const char *command, line_handler *take, void *context);

/* Stays connected for a while, which may be NEVER. */
void session_stay(struct session *session, nsec_t span);

/*
 * Passes on the lines of standard input until it ends. `draw` is called after
 * new lines, but only as often as the server keeps up, and always at the end.
 */
void session_follow_input(struct session *session, line_handler *take, void (*draw)(void *context),
			  void *context);
