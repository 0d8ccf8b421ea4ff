/* view_log.h - keeps the log's latest lines while the panel has the terminal. */
#pragma once

struct view_log;

/*
 * Diverts the log, if it would go to a terminal. `on_line` is called on the
 * thread that logs, after each line. Returns NULL if memory is short.
 */
struct view_log *view_log_new(void (*on_line)(void *context), void *context);

/* Draws as many of the latest lines as fit between a row and the bottom of the screen. */
void view_log_draw(struct view_log *log, int top);

/* Stops diverting, and writes the lines out, so that they stay visible. Accepts NULL. */
void view_log_free(struct view_log *log);
