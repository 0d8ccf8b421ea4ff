/*
 * night_timer.h - tells the core when NightHours begin and end.
 *
 * It wakes the loop at those times and when the system clock is set, and at no other.
 */
#pragma once

#include "core/core.h"

struct event_base;
struct night_timer;

/* Both must outlive it. Returns NULL with errno set on failure. */
struct night_timer *night_timer_new(struct event_base *loop, struct core *core);

/* To be called when the core's settings have changed. Also reads the time zone again. */
void night_timer_update(struct night_timer *timer);

/* Accepts NULL. */
void night_timer_free(struct night_timer *timer);
