/* inspect_commands.c - info, version, snapshot, status, faults and kept_state. */
#include <inttypes.h>
#include <string.h>

#include "base/text/encoding.h"
#include "base/text/quoted.h"
#include "core/standing.h"
#include "protocol/request.h"

static void run_info(struct request *request)
{
	if (request->arg_count)
		reply_error(request, "Extra arguments ignored...");
	client_send(request->client, "%s", devices_traits(request->core->devices)->info);
}

static void run_version(struct request *request)
{
	client_send(request->client, "glyphd " PACKAGE_VERSION);
}

static void run_snapshot(struct request *request)
{
	struct display_snapshot snapshot;

	if (!request_require_local(request))
		return;
	devices_snapshot(request->core->devices, &snapshot);
	for (int row = 0; row < snapshot.rows; row++) {
		char text[SNAPSHOT_ROW_SIZE];
		char string[sizeof(text) + 2];

		client_send(request->client, "row %s",
			    text_quote(string, sizeof(string),
				       display_snapshot_row_text(&snapshot, row, text)));
	}
	reply_success(request);
}

static void describe_display(const struct request *request, const struct devices_display *display)
{
	struct driver *driver = display->driver;
	struct display_status status;
	char fault[2 * sizeof(status.fault)];

	driver->ops->get_status(driver, &status);
	client_send(request->client,
		    "display name %s cols %d rows %d health \"%s\" fault %s frames %" PRIu64
		    " bus_bytes %" PRIu64 " errors %" PRIu64 " recoveries %" PRIu64 " confirmed %s",
		    quoted(display->name).text, driver->traits.size.cols, driver->traits.size.rows,
		    display_health_name(status.health),
		    text_quote(fault, sizeof(fault), status.fault), status.frames, status.bus_bytes,
		    status.errors, status.recoveries, bool_str(status.confirmed));
}

/* A long listing has to wait in memory until the client has read it. */
static bool has_room(const struct request *request)
{
	struct account *backlog = request->client->output->backlog;

	return !backlog || backlog->used == 0 || account_allows(backlog, 0);
}

struct kept_fields {
	char text[2048];
};

/* For the end of a line. A stranger is not told of devices and paths. */
static struct kept_fields describe_kept(const struct request *request, const struct kept *kept)
{
	struct standing standing = standing_of(request->core, kept);
	bool is_private =
		!request->state->local && strcmp(standing.state, STANDING_PANEL_DOWN) == 0;
	char reason[2 * sizeof(standing.reason)];
	struct kept_fields fields;

	text_quote(reason, sizeof(reason),
		   is_private ? "the panel is down: see glyphd's log" : standing.reason);
	snprintf(fields.text, sizeof(fields.text), " state \"%s\" reason %s seen %s",
		 standing.state, reason, bool_str(kept->seen));
	return fields;
}

/* The same with its time left and the start of its text, on one line; nothing for a connection's.
 */
static struct kept_fields describe_keeper(const struct request *request,
					  const struct client *client)
{
	const struct kept *kept =
		client->output ? NULL : kept_find(&request->core->kept, client->name);
	struct kept_fields fields = { "" };
	char text[256], string[2 * sizeof(text)];
	size_t length;

	if (!kept)
		return fields;
	length = (size_t)snprintf(text, sizeof(text), "%s", kept->post.message.text);
	text[encoding_whole_length(text, MIN(length, sizeof(text) - 1))] = '\0';
	for (char *end = text; (end = strchr(end, '\n'));)
		*end = end[1] ? ' ' : '\0';
	fields = describe_kept(request, kept);
	length = strlen(fields.text);
	if (kept->until != NEVER)
		length += (size_t)snprintf(
			fields.text + length, sizeof(fields.text) - length, " expires_in %" PRId64,
			howmany(MAX(kept->until - request->model->now, 0), SECOND));
	snprintf(fields.text + length, sizeof(fields.text) - length, " text %s",
		 text_quote(string, sizeof(string), text));
	return fields;
}

/* Returns false if a limit has cut the listing short. */
static bool describe_clients(const struct request *request, const struct client_list *clients)
{
	const struct client *client;
	const struct screen *screen;

	TAILQ_FOREACH (client, clients, link) {
		if (!has_room(request))
			return false;
		client_send(request->client, "client id %" PRIu64 " name %s peer \"%s\" kept %s",
			    client->number, quoted(client->name).text, client->peer,
			    bool_str(!client->output));
		TAILQ_FOREACH (screen, &client->screens, of_owner) {
			if (!has_room(request))
				return false;
			client_send(request->client,
				    "screen client %" PRIu64
				    " id %s name %s priority \"%s\" visible %s widgets %zu%s",
				    client->number, quoted(screen->id).text,
				    quoted(screen->name).text, priority_name(screen->priority),
				    bool_str(screen == request->model->scheduler.visible),
				    screen->widgets.count, describe_keeper(request, client).text);
		}
	}
	return true;
}

static void run_status(struct request *request)
{
	const struct model *model = request->model;
	const struct devices *devices = request->core->devices;

	if (!request_require_local(request))
		return;
	client_send(request->client,
		    "server version \"" PACKAGE_VERSION "\" uptime %" PRId64
		    " cols %d rows %d hold %s",
		    (model->now - model->started_at) / SECOND, model->size.cols, model->size.rows,
		    bool_str(!model->settings.auto_rotate));
	for (size_t i = 0; i < devices_display_count(devices); i++)
		describe_display(request, devices_display(devices, i));
	reply_outcome(request, describe_clients(request, &model->clients) &&
				       describe_clients(request, &model->keepers));
}

/* For any client, but only a local one learns of devices and paths. */
static void run_faults(struct request *request)
{
	const struct devices *devices = request->core->devices;

	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct display_status status = devices_status(devices, i);
		char fault[2 * sizeof(status.fault)];

		if (status.health == DISPLAY_DOWN)
			client_send(request->client, "%s %s",
				    status.shows_text ? "light_fault" : "fault",
				    text_quote(fault, sizeof(fault),
					       request->state->local ? status.fault
								     : "see glyphd's log"));
	}
	reply_success(request);
}

static void run_kept_state(struct request *request)
{
	const struct kept *kept = kept_find(&request->core->kept, request->args[0]);

	if (!kept) {
		reply_error(request, "Unknown kept screen");
		return;
	}
	client_send(request->client, "kept%s", describe_kept(request, kept).text);
	reply_success(request);
}

const struct protocol_command inspect_commands[] = {
	{ "info", run_info, 0, ANY_NUMBER },
	{ "version", run_version, 0, ANY_NUMBER },
	{ "snapshot", run_snapshot, 0, ANY_NUMBER },
	{ "status", run_status, 0, ANY_NUMBER },
	{ "faults", run_faults, 0, ANY_NUMBER },
	{ "kept_state", run_kept_state, 1, 1, "<name>" },
	{ NULL },
};
