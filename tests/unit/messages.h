/* messages.h - posts to the server of served.h. */
#pragma once

#include "tests/unit/served.h"

/* A config in which nothing moves by itself. */
#define STILL "ServerScreen=blank\nHeartbeat=off\n"

/* Options are as in a query, with blanks between them: "priority=alert duration=5". */
struct kept_post post_of(const char *name, const char *text, const char *options);

/* Also updates the server, without moving the clock. */
enum kept_result send_post(struct kept_post post);

/* Posts a plain message, and fails the test if it is refused. */
void post(const char *name, const char *text, const char *options);

/* NULL if there is none. */
const struct kept *kept(const char *name);

/* The names of those that have a screen, with blanks between them, and '!' after an alert's. */
const char *kept_names(void);
