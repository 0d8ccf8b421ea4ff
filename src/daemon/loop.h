/* loop.h - the event loop, with its signals and its one timer. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

struct event_base;
struct loop;

/* From here on SIGINT, SIGTERM and SIGHUP only make requests. Returns NULL after logging why. */
struct loop *loop_new(void);

/* Accepts NULL. */
void loop_free(struct loop *loop);

struct event_base *loop_base(const struct loop *loop);

enum loop_request {
	LOOP_GO_ON,
	LOOP_RELOAD,
	LOOP_STOP,
};

/* Sleeps until something happens or the deadline comes, and handles all that is then ready. */
enum loop_request loop_run_once(struct loop *loop, nsec_t deadline);
