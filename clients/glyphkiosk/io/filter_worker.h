/*
 * filter_worker.h - runs a filter in a child process, within limits of time and memory.
 *
 * The child is a fork, so it has the compiled program already, and what it takes or
 * breaks is not the kiosk's.
 */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

#include "clients/glyphkiosk/data/filter.h"

/* Takes the outcome for one of an owner's texts. It may cancel, but not submit or free. */
typedef void filter_worker_done(void *owner, const char *input, enum filter_outcome outcome,
				const char *output);

/*
 * Compiles the program, and starts nothing. With `stays`, for texts that come in quick
 * succession, the child waits for the next one. Returns NULL after writing what is wrong.
 */
struct filter_worker *filter_worker_new(const char *program, bool stays, filter_worker_done *done,
					char *problem, size_t size);

/*
 * Has a copy of the text filtered. Of an owner's texts the newest goes first, and a result
 * or a failure drops the older ones: so a slow filter skips values and does not lag.
 * Something else must reap the children.
 */
void filter_worker_submit(struct filter_worker *worker, struct event_base *loop, void *owner,
			  const char *text);

/* Whether an outcome is still to come for the owner. Accepts NULL, as do the rest. */
bool filter_worker_is_busy(const struct filter_worker *worker, const void *owner);

/* At a reload, has another worker and owner take over the owner's texts. */
void filter_worker_hand_over(struct filter_worker *worker, const void *owner,
			     struct filter_worker *heir, void *new_owner);

/* Drops the owner's texts, with no outcome. */
void filter_worker_cancel(struct filter_worker *worker, const void *owner);

void filter_worker_free(struct filter_worker *worker);
