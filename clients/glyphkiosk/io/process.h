/* process.h - runs shell commands without ever waiting for them. */
#pragma once

#include <event2/event.h>
#include <stdbool.h>

#include "base/os/clock.h"

struct process_job {
	/*
	 * Takes standard output, and returns NULL, or else why the process must
	 * be killed. A job without this shares our output.
	 */
	const char *(*output)(void *context, const char *bytes, size_t length);
	/* Comes once, after which the process is gone. `failure` is NULL after exit status 0. */
	void (*ended)(void *context, const char *failure);
	void *context;
	const char *command;  /* for /bin/sh, from the kiosk file alone */
	const char *variable; /* "NAME=value", to add to its environment; or NULL */
	bool outlives;	      /* only its time-out kills it, or what it leaves running */
	nsec_t timeout;	      /* 0 for none */
	int exit_status;      /* for `ended`; -1 if it did not exit by itself */
	const char *errors;   /* for `ended`: the start of its standard error, if output is taken */
	struct kiosk_process *process; /* NULL unless it is running */
};

/* Reaps every child from here on. NULL on failure. */
struct process_runner *process_runner_new(struct event_base *loop);

/* Every process must have ended or been detached. Accepts NULL. */
void process_runner_free(struct process_runner *runner);

/* Starts a job in a session of its own. If that fails, `ended` is called at once. */
void process_start(struct process_runner *runner, struct process_job *job);

void process_restart_timeout(struct process_job *job);

/* Moves a running process to another job. */
void process_take_over(struct process_job *job, struct process_job *old);

/* Ends the calls to the job, if it is running. Unless it outlives, all of its session is killed. */
void process_detach(struct process_job *job);
