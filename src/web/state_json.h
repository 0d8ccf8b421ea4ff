/* state_json.h - the daemon's state for the page, each part as one line of JSON. */
#pragma once

#include "core/core.h"

struct evbuffer;

/* What keys and posts can do, Hold, and each display's health and counters. */
void state_json_status(struct evbuffer *out, const struct core *core);

/* The clients and their screens, up to a limit. */
void state_json_clients(struct evbuffer *out, const struct core *core);
