/* retry.h - keeps trying to open a key source's device, and logs each outage once. */
#pragma once

#include "drivers/kernel/fault.h"

struct event_base;
struct retry;

struct retry_job {
	const char *name; /* for the log */
	/* A path at which the device will appear, or NULL if only trying now and then can tell. */
	const char *node;
	/* Returns 0, or a negative errno with the fault filled in. */
	int (*attempt)(void *context, struct fault *fault);
	void *context;
};

/* Makes the first attempt. Returns NULL, having said so, if memory is short. */
struct retry *retry_start(struct event_base *loop, struct retry_job job);

/* Reports that the device has been lost, and closed. The attempts begin again. */
void retry_lost(struct retry *retry, const struct fault *fault);

/* Accepts NULL. */
void retry_free(struct retry *retry);
