/* loop.h - the event loop, with its signals and its one timer. */
#pragma once

#include <stdbool.h>

#include "base/os/clock.h"

struct event_base;
struct loop;

/* From here on SIGINT, SIGTERM and SIGHUP only make requests. Returns NULL after logging why. */
struct loop *loop_new(void);

/* Accepts NULL. */
void loop_free(struct loop *loop);

struct event_base *loop_base(const struct loop *loop);

enum loop_request {
	LOOP_CONTINUE,
	LOOP_RELOAD,
	LOOP_STOP,
};

/* Waits for an event or the deadline, then runs all ready callbacks. */
enum loop_request loop_run_once(struct loop *loop, nsec_t deadline);
