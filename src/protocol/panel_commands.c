/* panel_commands.c - what belongs to the whole panel: its light, its outputs, and watching it. */
#include <string.h>

#include "base/text/number.h"
#include "protocol/request.h"

static bool read_light_option(struct dimmer_light *light, const char *option, const char *value)
{
	int64_t number;

	if (strcmp(option, "color") == 0)
		return color_parse(value, &light->color);
	if (strcmp(option, "state") == 0) {
		light->off = strcmp(value, "off") == 0;
		return light->off || strcmp(value, "on") == 0;
	}
	if (strcmp(option, "brightness") != 0 || number_strict(value, &number) < 0 || number < 0 ||
	    number > BRIGHTNESS_FULL)
		return false;
	light->brightness = (int)number;
	return true;
}

static void run_light_set(struct request *request)
{
	struct dimmer_light light = request->core->dimmer.light;
	bool switched = false;

	for (int i = 0; i < request->arg_count; i += 2) {
		const char *option = skip_dash(request->args[i]);

		if (i + 1 == request->arg_count ||
		    !read_light_option(&light, option, request->args[i + 1])) {
			reply_usage(request);
			return;
		}
		switched |= strcmp(option, "state") == 0;
	}
	dimmer_set_light(&request->core->dimmer, request->model, light, switched);
	reply_success(request);
}

static void run_output(struct request *request)
{
	const char *word = request->args[0];
	int64_t bits = strcmp(word, "on") == 0 ? UINT8_MAX : 0;

	if (!bits && strcmp(word, "off") != 0 && !request_number(request, word, &bits))
		return;
	request->model->dirty |= request->core->outputs != (uint8_t)bits;
	request->core->outputs = (uint8_t)bits;
	reply_success(request);
}

/* Keys may spell a password, so only a local client may watch them. */
static void run_watch(struct request *request)
{
	static const char *const names[WATCH_TOPICS] = {
		[WATCH_KEYS] = "keys",
		[WATCH_LIGHT] = "light",
		[WATCH_HEALTH] = "health",
	};
	int topic = name_index(names, WATCH_TOPICS, request->args[0]);
	struct core *core = request->core;

	if (topic < 0) {
		reply_usage(request);
	} else if (topic != WATCH_KEYS || request_require_local(request)) {
		watch_start(&core->watches, &request->state->watch, topic, core->devices);
		reply_success(request);
	}
}

const struct protocol_command panel_commands[] = {
	{ "light_set", run_light_set, 2, ANY_NUMBER,
	  "[-state on|off] [-brightness <0-1000>] [-color <name>|<rrggbb>|default]" },
	{ "output", run_output, 1, 1, "{on|off|<num>}" },
	{ "watch", run_watch, 1, 1, "{keys|light|health}" },
	{ NULL },
};
