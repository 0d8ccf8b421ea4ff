/* display_json.h - what the first display shows, as one line of JSON. */
#pragma once

#include "core/core.h"

struct evbuffer;

void display_json_write(struct evbuffer *out, const struct core *core);
