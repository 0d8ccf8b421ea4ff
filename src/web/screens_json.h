/* screens_json.h - kept screens and where they stand, as JSON. page/messages.js describes it. */
#pragma once

#include "core/core.h"

struct evbuffer;

void screens_json_write_one(struct evbuffer *out, const struct core *core, const struct kept *kept);
void screens_json_write_all(struct evbuffer *out, const struct core *core);

/* The same with long texts cut, for the page, which gets it again and again. */
void screens_json_write_brief(struct evbuffer *out, const struct core *core);
