/* state_json.c - the daemon's state as JSON. The JSDoc types in page/ describe it. */
#include "web/state_json.h"

#include <event2/buffer.h>
#include <inttypes.h>

#include "base/text/quoted.h"
#include "web/access.h"

/* Clients and screens together. */
#define LISTED_MAX 500

static const char *comma_unless(bool first)
{
	return first ? "" : ",";
}

static void write_panel(struct evbuffer *out, const char *name, struct display_status status)
{
	char fault[2 * sizeof(status.fault)];

	evbuffer_add_printf(out, "{\"name\":%s,\"health\":\"%s\",\"confirmed\":%s,\"fault\":%s,",
			    quoted(name).text, display_health_name(status.health),
			    bool_str(status.confirmed),
			    text_quote(fault, sizeof(fault), status.fault));
	evbuffer_add_printf(out, "\"shows_text\":%s,",
			    bool_str(status.health == DISPLAY_UP || status.shows_text));
	evbuffer_add_printf(out,
			    "\"frames\":%" PRIu64 ",\"bus_bytes\":%" PRIu64 ",\"errors\":%" PRIu64
			    ",\"recoveries\":%" PRIu64 "}",
			    status.frames, status.bus_bytes, status.errors, status.recoveries);
}

void state_json_status(struct evbuffer *out, const struct core *core)
{
	const struct server_settings *settings = &core->model.settings;

	evbuffer_add_printf(out, "{\"keys\":%s,\"menu\":%s,\"posts\":%s,\"hold\":%s,\"panels\":[",
			    bool_str(access_allows_keys(core)),
			    bool_str(settings->menu_keys[MENU_KEY_MENU]),
			    bool_str(settings->web.token), bool_str(!settings->auto_rotate));
	for (size_t i = 0; i < devices_display_count(core->devices); i++) {
		evbuffer_add_printf(out, "%s", comma_unless(i == 0));
		write_panel(out, devices_display(core->devices, i)->name,
			    devices_status(core->devices, i));
	}
	evbuffer_add_printf(out, "]}");
}

struct state_json_listing {
	struct evbuffer *out;
	const struct screen *visible;
	size_t listed;
};

static void list_screens(struct state_json_listing *listing, const struct screen_list *screens)
{
	const struct screen *screen;

	TAILQ_FOREACH (screen, screens, of_owner) {
		if (listing->listed == LISTED_MAX)
			return;
		listing->listed++;
		evbuffer_add_printf(listing->out,
				    "%s{\"id\":%s,\"name\":%s,\"priority\":\"%s\",\"visible\":%s}",
				    comma_unless(screen == TAILQ_FIRST(screens)),
				    quoted(screen->id).text, quoted(screen->name).text,
				    priority_name(screen->priority),
				    bool_str(screen == listing->visible));
	}
}

static void list_clients(struct state_json_listing *listing, const struct client_list *clients)
{
	const struct client *client;

	TAILQ_FOREACH (client, clients, link) {
		if (listing->listed == LISTED_MAX)
			return;
		evbuffer_add_printf(listing->out,
				    "%s{\"id\":%" PRIu64
				    ",\"name\":%s,\"peer\":%s,\"kept\":%s,\"screens\":[",
				    comma_unless(listing->listed == 0), client->number,
				    quoted(client->name).text, quoted(client->peer).text,
				    bool_str(!client->output));
		listing->listed++;
		list_screens(listing, &client->screens);
		evbuffer_add_printf(listing->out, "]}");
	}
}

void state_json_clients(struct evbuffer *out, const struct core *core)
{
	const struct model *model = &core->model;
	struct state_json_listing listing = { .out = out, .visible = model->scheduler.visible };
	size_t all = model->client_count + model->keeper_count + model->screen_count;

	evbuffer_add_printf(out, "{\"clients\":[");
	list_clients(&listing, &model->clients);
	list_clients(&listing, &model->keepers);
	evbuffer_add_printf(out, "],\"left_out\":%zu}", all - listing.listed);
}
