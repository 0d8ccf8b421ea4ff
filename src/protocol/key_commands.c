/* key_commands.c - reserving keys for a client, and claiming them for a screen. */
#include <string.h>

#include "model/reservations.h"
#include "protocol/request.h"

static void run_client_add_key(struct request *request)
{
	const char *first = request->args[0];
	bool has_option = first[0] == '-';
	bool exclusive = strcmp(first, "-exclusively") == 0;

	if (has_option && !exclusive && strcmp(first, "-shared") != 0)
		reply_error(request, "Invalid option: %s", first);
	for (int i = has_option; i < request->arg_count; i++) {
		enum reservation_result result = reservations_add(request->model, request->client,
								  request->args[i], exclusive);

		if (result == RESERVATION_CONFLICTS)
			reply_error(request, "Could not reserve key \"%s\"", request->args[i]);
		else if (result == RESERVATION_REFUSED)
			reply_refusal(request);
	}
	reply_success(request);
}

static void run_client_del_key(struct request *request)
{
	for (int i = 0; i < request->arg_count; i++)
		reservations_release(request->model, request->client, request->args[i]);
	reply_success(request);
}

static void run_key_add(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], "Unknown screen id");
	bool held = true;

	if (!screen)
		return;
	for (int i = 1; held && i < request->arg_count; i++)
		held = key_set_hold(&screen->keys, request->args[i],
				    request->model->settings.limits.keys, &screen->account);
	reply_outcome(request, held);
}

static void run_key_del(struct request *request)
{
	struct screen *screen = request_screen(request, request->args[0], "Unknown screen id");

	for (int i = 1; screen && i < request->arg_count; i++) {
		struct key_set_entry *key = key_set_find(&screen->keys, request->args[i]);

		if (key) {
			key_set_release(&screen->keys, key, key->times, &screen->account);
			reply_success(request);
		} else {
			reply_error(request, "Key not requested");
		}
	}
}

const struct protocol_command key_commands[] = {
	{ "client_add_key", run_client_add_key, 1, ANY_NUMBER, "[-exclusively|-shared] {<key>}+" },
	{ "client_del_key", run_client_del_key, 1, ANY_NUMBER, "{<key>}+" },
	{ "key_add", run_key_add, 2, ANY_NUMBER, "screen_id {<key>}+" },
	{ "key_del", run_key_del, 2, ANY_NUMBER, "screen_id {<key>}+" },
	{ NULL },
};
