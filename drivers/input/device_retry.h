/* device_retry.h - keeps trying to open a key source's device, and logs each outage once. */
#pragma once

#include "drivers/kernel/fault.h"

struct event_base;
struct device_retry;

struct device_retry_job {
	const char *name; /* for the log */
	/* A path at which the device will appear, or NULL to poll for it. */
	const char *node;
	/* Returns 0, or a negative errno with the fault filled in. */
	int (*attempt)(void *context, struct fault *fault);
	void *context;
};

/* Makes the first attempt. Logs and returns NULL if out of memory. */
struct device_retry *device_retry_start(struct event_base *loop, struct device_retry_job job);

/* Reports that the device has been lost, and closed. The attempts begin again. */
void device_retry_lost(struct device_retry *retry, const struct fault *fault);

/* Accepts NULL. */
void device_retry_free(struct device_retry *retry);
