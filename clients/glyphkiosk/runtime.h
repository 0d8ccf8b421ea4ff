/* runtime.h - what sources need in order to run: an event loop, child processes and the clocks. */
#pragma once

#include <event2/event.h>

#include "clients/glyphkiosk/source/source.h"

/* Fills in all of the host but `changed` and `context`. Returns false with errno set. */
bool runtime_open(struct source_host *host, const char *root);

/* The sources must have been released. Also for a host whose opening failed. */
void runtime_close(struct source_host *host);

/* Reads the clocks, to begin an update. */
struct kiosk_tick runtime_tick(struct source_host *host);
