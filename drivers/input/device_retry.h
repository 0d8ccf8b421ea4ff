/* device_retry.h - keeps trying to open a key source's device, and logs each outage once. */
#pragma once

#include "drivers/kernel/fault.h"

struct event;
struct event_base;

/* A member of its owner's structure. The owner sets the first three; the rest start zeroed. */
struct device_retry {
	const char *name; /* for the log */
	/* Returns 0, or a negative errno with the fault filled in. */
	int (*attempt)(struct device_retry *retry, struct fault *fault);
	const char *node; /* a path at which the device will appear, or NULL to poll for it */

	int logged_error; /* the last one; 0 while the device is open */
	struct event *timer;
	struct event *changes; /* on an inotify descriptor; NULL if there is none */
};

/* Makes the first attempt. Logs and returns -ENOMEM if memory is short. */
int device_retry_start(struct device_retry *retry, struct event_base *loop);

/* Reports that the device has been lost, and closed. The attempts begin again. */
void device_retry_lost(struct device_retry *retry, const struct fault *fault);

/* Frees an event, if there is one, and closes its descriptor. */
void device_retry_close_reader(struct event **reader);

/* It need not have been started. */
void device_retry_stop(struct device_retry *retry);
