/* watch.h - notices when a file is saved, or the clock is set, without polling. */
#pragma once

#include <event2/event.h>

struct kiosk_watch;

/* Calls `changed` shortly after each save, however the editor does it. NULL with errno set. */
struct kiosk_watch *watch_file(struct event_base *loop, const char *path,
			       void (*changed)(void *context), void *context);

/* The same when the wall clock is set, or the system resumes from a suspend. */
struct kiosk_watch *watch_clock(struct event_base *loop, void (*changed)(void *context),
				void *context);

/* Accepts NULL. */
void watch_free(struct kiosk_watch *watch);
