/* process.h - runs shell commands without ever waiting for them. */
#pragma once

#include <event2/event.h>

#include "base/clock.h"

struct process;
struct runner;

struct job {
	const char *command; /* for /bin/sh, from the kiosk file alone */
	nsec_t timeout;	     /* 0 for none */
	/*
	 * Takes standard output, and returns NULL, or else why the process must
	 * be killed. A job without this shares our output and may outlive us.
	 */
	const char *(*output)(void *context, const char *bytes, size_t length);
	/* Comes once, after which the process is gone. `failure` is NULL after exit status 0. */
	void (*ended)(void *context, const char *failure);
	void *context;
};

/* Reaps every child from here on. `after` follows each call to a job. NULL on failure. */
struct runner *runner_new(struct event_base *loop, void (*after)(void *context), void *context);

/* Every process must have ended or been dropped. Accepts NULL. */
void runner_free(struct runner *runner);

/* Starts a job in a process group of its own. Returns NULL with errno set on failure. */
struct process *process_start(struct runner *runner, const struct job *job);

/* Starts the time-out afresh. */
void process_extend(struct process *process);

/*
 * Ends the calls to the job. If that takes output, the process group is killed;
 * otherwise it is left to finish, within its time-out. Accepts NULL.
 */
void process_drop(struct process *process);
