/* monitoring.h - what monitoring tools read: Prometheus metrics, and a health check. */
#pragma once

#include "core/core.h"

struct evbuffer;

void monitoring_write_metrics(struct evbuffer *out, const struct core *core, size_t viewers,
			      nsec_t now);

/* Writes "ok", or a line for each display that is not up. Returns whether all are. */
bool monitoring_write_health(struct evbuffer *out, const struct devices *devices);
