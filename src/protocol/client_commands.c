/* client_commands.c - the greeting, the client's own settings, and the small commands. */
#include <limits.h>
#include <string.h>

#include "base/text/number.h"
#include "protocol/request.h"

#define SLEEP_MAX 60

/* Clients check the greeting to the letter, the version of LCDproc included. */
static void run_hello(struct request *request)
{
	if (request->arg_count)
		reply_error(request, "extra parameters ignored");
	request->state->greeted = true;
	client_send(request->client,
		    "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
		    request->model->size.cols, request->model->size.rows, CELL_WIDTH, CELL_HEIGHT);
}

static void run_bye(struct request *request)
{
	request->state->over = true;
}

static void run_client_set(struct request *request)
{
	struct client *client = request->client;

	for (int i = 0; i < request->arg_count; i++) {
		const char *option = skip_dash(request->args[i]);

		if (strcmp(option, "name") != 0)
			reply_error(request, "invalid parameter (%s)", option);
		else if (++i == request->arg_count)
			reply_error(request, "internal error: no parameter #%d", i + 1);
		else
			request_rename(request, &client->account, &client->name, request->args[i]);
	}
}

static void run_encoding(struct request *request)
{
	const struct text_choice *encoding = text_choice_find(encoding_names, request->args[0]);

	if (!encoding) {
		reply_usage(request);
		return;
	}
	request->client->has_encoding = true;
	request->client->encoding = encoding->value;
	request->model->dirty |= menu_owns(request->core->menu, request->model->scheduler.visible);
	reply_success(request);
}

/* A client cannot hand the backlight back to its screens. */
static void run_backlight(struct request *request)
{
	struct model *model = request->model;
	struct backlight_mode mode = request->client->backlight;

	if (strcmp(request->args[0], "open") != 0)
		backlight_apply(&mode, request->args[0]);
	if (memcmp(&mode, &request->client->backlight, sizeof(mode)) != 0) {
		request->client->backlight = mode;
		model->dirty |= model->scheduler.visible->owner == request->client;
	}
	reply_success(request);
}

static void run_frame_interval(struct request *request)
{
	int64_t interval;

	if (number_strict(request->args[0], &interval) < 0 || interval < 1 || interval > INT_MAX) {
		reply_usage(request);
		return;
	}
	request->client->frame_interval = (int)interval;
	reply_success(request);
}

static void run_sleep(struct request *request)
{
	int64_t seconds;

	if (!request_number(request, request->args[0], &seconds))
		return;
	client_send(request->client, "sleeping %d seconds", (int)CLAMP(seconds, 1, SLEEP_MAX));
	reply_error(request, "ignored (not fully implemented)");
}

static void run_noop(struct request *request)
{
	client_send(request->client, "noop complete");
}

static void run_test_func(struct request *request)
{
	for (int i = 0; i < request->words->count; i++)
		client_send(request->client, "test_func_func:  %d -> %s", i,
			    request->words->word[i]);
}

const struct protocol_command client_commands[] = {
	{ "hello", run_hello, 0, ANY_NUMBER, .before_hello = true },
	{ "bye", run_bye, 0, ANY_NUMBER, .before_hello = true },
	{ "client_set", run_client_set, 2, 2, "-name <name>" },
	{ "encoding", run_encoding, 1, 1, "{auto|utf-8|latin-1}" },
	{ "frame_interval", run_frame_interval, 1, 1, "<microseconds>" },
	{ "backlight", run_backlight, 1, 1, "{on|off|toggle|blink|flash}" },
	{ "sleep", run_sleep, 1, 1, "<secs>" },
	{ "noop", run_noop, 0, ANY_NUMBER },
	{ "test_func", run_test_func, 0, ANY_NUMBER, .before_hello = true },
	{ NULL },
};
