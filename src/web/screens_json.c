/* screens_json.c - kept screens and where they stand, as JSON. */
#include "web/screens_json.h"

#include <event2/buffer.h>
#include <inttypes.h>
#include <string.h>

#include "base/os/clock.h"
#include "base/text/quoted.h"
#include "core/standing.h"
#include "web/json_string.h"

#define BRIEF_TEXT_MAX 500

static void write_screen(struct evbuffer *out, const struct core *core, const struct kept *kept,
			 size_t text_max)
{
	struct standing standing = standing_of(core, kept);
	nsec_t left = kept->until - clock_now();

	evbuffer_add_printf(out, "{\"name\":");
	json_string_write(out, kept->name, SIZE_MAX);
	evbuffer_add_printf(out, ",\"priority\":\"%s\",\"visible\":%s,\"expires_in\":",
			    priority_name(kept_priority(kept)),
			    bool_str(strcmp(standing.state, "visible") == 0));
	if (kept->until == NEVER)
		evbuffer_add_printf(out, "null");
	else
		evbuffer_add_printf(out, "%" PRId64, howmany(MAX(left, 0), SECOND));
	evbuffer_add_printf(out, ",\"state\":\"%s\",\"reason\":", standing.state);
	json_string_write(out, standing.reason, SIZE_MAX);
	evbuffer_add_printf(out, ",\"seen\":%s,\"text\":", bool_str(kept->seen));
	json_string_write(out, kept->post.message.text, text_max);
	evbuffer_add_printf(out, "}");
}

static void write_list(struct evbuffer *out, const struct core *core, size_t text_max)
{
	const struct kept *kept;
	const char *comma = "";

	evbuffer_add_printf(out, "{\"screens\":[");
	TAILQ_FOREACH (kept, &core->kept.all, link) {
		if (!kept_screen(kept))
			continue;
		evbuffer_add_printf(out, "%s", comma);
		write_screen(out, core, kept, text_max);
		comma = ",";
	}
	evbuffer_add_printf(out, "]}");
}

void screens_json_write_one(struct evbuffer *out, const struct core *core, const struct kept *kept)
{
	write_screen(out, core, kept, SIZE_MAX);
}

void screens_json_write_all(struct evbuffer *out, const struct core *core)
{
	write_list(out, core, SIZE_MAX);
}

void screens_json_write_brief(struct evbuffer *out, const struct core *core)
{
	write_list(out, core, BRIEF_TEXT_MAX);
}
