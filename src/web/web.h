/* web.h - the HTTP server: the page, its live feed and keys, posts, and monitoring. */
#pragma once

#include "core/core.h"

struct event_base;
struct sockets;
struct web;

/*
 * Listens where [web] says. The core and the devices must outlive it. Returns
 * NULL after logging the cause.
 */
struct web *web_new(struct event_base *loop, struct core *core, struct devices *devices);

/* Accepts NULL. */
void web_free(struct web *web);

/* Logs, as notices, how to reach a web port that is on loopback. */
void web_log_hints(const struct web_settings *settings);

const struct sockets *web_sockets(const struct web *web);

/* For the drivers' display_changed(), which they call only while the page has viewers. */
void web_display_changed(struct web *web);

/* Sends viewers what is new. Call it on each loop iteration; returns its next deadline. */
nsec_t web_update(struct web *web, nsec_t now);
