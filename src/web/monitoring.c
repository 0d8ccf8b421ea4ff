/* monitoring.c - what monitoring tools read: Prometheus metrics, and a health check. */
#include "web/monitoring.h"

#include <event2/buffer.h>
#include <inttypes.h>
#include <string.h>

#include "base/text/quoted.h"
#include "core/standing.h"

enum monitoring_panel_metric {
	UP,
	CONFIRMED,
	FRAMES,
	BUS_BYTES,
	ERRORS,
	RECOVERIES,
	PANEL_METRICS
};

static const struct {
	const char *name, *type, *help;
} panel_metrics[PANEL_METRICS] = {
	[UP] = { "panel_up", "gauge", "Whether the panel is working." },
	[CONFIRMED] = { "panel_confirmed", "gauge", "Whether the panel reads back correctly." },
	[FRAMES] = { "panel_frames_total", "counter", "Frames written." },
	[BUS_BYTES] = { "panel_bus_bytes_total", "counter", "Bytes on the bus." },
	[ERRORS] = { "panel_errors_total", "counter", "Bus errors and failed health checks." },
	[RECOVERIES] = { "panel_recoveries_total", "counter", "Times the panel was brought back." },
};

static void write_header(struct evbuffer *out, const char *name, const char *type, const char *help)
{
	evbuffer_add_printf(out, "# HELP glyphd_%s %s\n# TYPE glyphd_%s %s\n", name, help, name,
			    type);
}

static void write_gauge(struct evbuffer *out, const char *name, uint64_t value, const char *help)
{
	write_header(out, name, "gauge", help);
	evbuffer_add_printf(out, "glyphd_%s %" PRIu64 "\n", name, value);
}

static void write_panels(struct evbuffer *out, const struct devices *devices,
			 enum monitoring_panel_metric which)
{
	write_header(out, panel_metrics[which].name, panel_metrics[which].type,
		     panel_metrics[which].help);
	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct display_status status = devices_status(devices, i);
		uint64_t values[PANEL_METRICS] = {
			[UP] = status.health == DISPLAY_UP, [CONFIRMED] = status.confirmed,
			[FRAMES] = status.frames,	    [BUS_BYTES] = status.bus_bytes,
			[ERRORS] = status.errors,	    [RECOVERIES] = status.recoveries,
		};

		evbuffer_add_printf(out, "glyphd_%s{panel=%s} %" PRIu64 "\n",
				    panel_metrics[which].name,
				    quoted(devices_display(devices, i)->name).text, values[which]);
	}
}

static void write_clients(struct evbuffer *out, const struct client_list *clients)
{
	const struct client *client;

	write_header(out, "client_screens", "gauge", "Screens of each connected client.");
	TAILQ_FOREACH (client, clients, link)
		evbuffer_add_printf(out, "glyphd_client_screens{id=\"%" PRIu64 "\",name=%s} %zu\n",
				    client->number, quoted(client->name).text,
				    client->screen_count);
}

static void write_messages(struct evbuffer *out, const struct core *core)
{
	static const char *const states[] = { "visible", "waiting", "covered", "hidden",
					      STANDING_PANEL_DOWN };
	size_t counts[ARRAY_SIZE(states)] = { 0 };
	const struct kept *kept;

	TAILQ_FOREACH (kept, &core->kept.all, link) {
		const char *state = kept_screen(kept) ? standing_of(core, kept).state : "";

		for (size_t i = 0; i < ARRAY_SIZE(states); i++)
			counts[i] += strcmp(state, states[i]) == 0;
	}
	write_header(out, "messages", "gauge", "Kept screens, by where they stand.");
	for (size_t i = 0; i < ARRAY_SIZE(states); i++)
		evbuffer_add_printf(out, "glyphd_messages{state=\"%s\"} %zu\n", states[i],
				    counts[i]);
	write_header(out, "messages_unseen_total", "counter",
		     "Kept screens that expired without being seen.");
	evbuffer_add_printf(out, "glyphd_messages_unseen_total %" PRIu64 "\n",
			    core->kept.expired_unseen);
}

void monitoring_write_metrics(struct evbuffer *out, const struct core *core, size_t viewers,
			      nsec_t now)
{
	const struct model *model = &core->model;

	write_header(out, "build_info", "gauge", "The version, as a label.");
	evbuffer_add_printf(out, "glyphd_build_info{version=\"" PACKAGE_VERSION "\"} 1\n");
	write_gauge(out, "uptime_seconds", (uint64_t)((now - model->started_at) / SECOND),
		    "Time since the daemon started.");
	write_gauge(out, "clients", model->client_count, "Connected clients.");
	write_gauge(out, "screens", model->screen_count, "Clients' screens, kept ones included.");
	write_gauge(out, "kept_screens", model->keeper_count, "Screens kept without a connection.");
	write_gauge(out, "web_viewers", viewers, "Open web pages.");
	write_gauge(out, "hold", !model->settings.auto_rotate, "Whether the rotation is stopped.");
	write_messages(out, core);
	write_clients(out, &model->clients);
	for (enum monitoring_panel_metric which = 0; which < PANEL_METRICS; which++)
		write_panels(out, core->devices, which);
}

bool monitoring_write_health(struct evbuffer *out, const struct devices *devices)
{
	bool healthy = true;

	for (size_t i = 0; i < devices_display_count(devices); i++) {
		struct display_status status = devices_status(devices, i);
		char fault[sizeof(status.fault)];

		if (status.health == DISPLAY_UP)
			continue;
		healthy = false;
		evbuffer_add_printf(out, "%s is %s%s%s\n", devices_display(devices, i)->name,
				    display_health_name(status.health), status.fault[0] ? ": " : "",
				    text_escape(fault, sizeof(fault), status.fault));
	}
	if (healthy)
		evbuffer_add_printf(out, "ok\n");
	return healthy;
}
