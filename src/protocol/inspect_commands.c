/* inspect_commands.c - info, version, snapshot, status and faults. */
#include <inttypes.h>

#include "base/text/quoted.h"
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

/* These reveal other clients' screens and addresses. */
static bool require_local(const struct request *request)
{
	if (!request->state->local)
		reply_error(request, "Only local clients may ask for %s", request->command->name);
	return request->state->local;
}

static void run_snapshot(struct request *request)
{
	struct driver *driver = devices_display(request->core->devices, 0)->driver;
	struct display_snapshot snapshot;

	if (!require_local(request))
		return;
	driver->ops->get_snapshot(driver, &snapshot);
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
				    " id %s name %s priority \"%s\" visible %s widgets %zu",
				    client->number, quoted(screen->id).text,
				    quoted(screen->name).text, priority_name(screen->priority),
				    bool_str(screen == request->model->scheduler.visible),
				    screen->widgets.count);
		}
	}
	return true;
}

static void run_status(struct request *request)
{
	const struct model *model = request->model;
	const struct devices *devices = request->core->devices;

	if (!require_local(request))
		return;
	client_send(request->client,
		    "server version \"" PACKAGE_VERSION "\" uptime %" PRId64 " cols %d rows %d",
		    (model->now - model->started_at) / SECOND, model->size.cols, model->size.rows);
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
		struct driver *driver = devices_display(devices, i)->driver;
		struct display_status status;
		char fault[2 * sizeof(status.fault)];

		driver->ops->get_status(driver, &status);
		if (status.health == DISPLAY_DOWN)
			client_send(request->client, "fault %s",
				    text_quote(fault, sizeof(fault),
					       request->state->local ? status.fault
								     : "see glyphd's log"));
	}
	reply_success(request);
}

const struct protocol_command inspect_commands[] = {
	{ "info", run_info, 0, ANY_NUMBER },	     { "version", run_version, 0, ANY_NUMBER },
	{ "snapshot", run_snapshot, 0, ANY_NUMBER }, { "status", run_status, 0, ANY_NUMBER },
	{ "faults", run_faults, 0, ANY_NUMBER },     { NULL },
};
