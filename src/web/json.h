/* json.h - the daemon's state as the page takes it: each part one line of JSON. */
#pragma once

#include "core/core.h"

struct evbuffer;

/* The first display's glass. */
void json_write_display(struct evbuffer *out, const struct core *core);

/* Whether keys are taken, and each display's health and counters. */
void json_write_status(struct evbuffer *out, const struct core *core);

/* The clients and their screens, or as many as a person would read. */
void json_write_clients(struct evbuffer *out, const struct core *core);
