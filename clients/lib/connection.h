/*
 * connection.h - talks to glyphd or LCDd from an event loop.
 *
 * LCDd loses a line that arrives in two pieces. So commands go out in batches
 * that fit one TCP segment, each ending in `noop`, and the next batch waits for
 * that answer. This also tells when the server has caught up, or has hung.
 */
#pragma once

#include <event2/event.h>

#include "clients/lib/address.h"
#include "clients/lib/server.h"

struct lcd_connection;

/* None may free or reopen the connection. */
struct lcd_connection_handlers {
	/* The handshake is done, and the server takes commands. */
	void (*ready)(void *context);
	/* It has answered every command sent so far. Optional. */
	void (*caught_up)(void *context);
	/* It has refused a command; the reason is its own wording. */
	void (*refused)(void *context, const char *reason);
	/* Any other line but `success`: an event, or part of an answer. */
	void (*line)(void *context, const char *line);
	/* The connection is closed, or could not be made. The message names the server. */
	void (*lost)(void *context, const char *message);
};

/* An event loop with exact timers that can also watch files. Returns NULL on failure. */
struct event_base *lcd_connection_loop_new(void);

/* Makes a closed connection, which borrows all it is given. Returns NULL on failure. */
struct lcd_connection *lcd_connection_new(struct event_base *loop,
					  const struct lcd_address *address,
					  const struct lcd_connection_handlers *handlers,
					  void *context);

/* Drops whatever has not been sent. Accepts NULL. */
void lcd_connection_free(struct lcd_connection *connection);

/*
 * Starts to connect, blocking only to look up a host name. Either `ready` or
 * `lost` follows, the latter perhaps at once. SIGPIPE must be ignored.
 */
void lcd_connection_open(struct lcd_connection *connection);

/* Lives as long as the connection. Commands sent to it while that is not ready are dropped. */
struct lcd_server *lcd_connection_server(struct lcd_connection *connection);

/* Whether some command is still unanswered, so that `caught_up` or `lost` will follow. */
bool lcd_connection_busy(const struct lcd_connection *connection);
