/* web.c - the HTTP server: takes each request to the code that answers it. */
#include "web/web.h"

#include <event2/buffer.h>
#include <event2/http.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "web/access.h"
#include "web/assets.h"
#include "web/gate.h"
#include "web/monitoring.h"
#include "web/viewers.h"

#define HTTP_FORBIDDEN 403

#define PLAIN_TEXT "text/plain; charset=utf-8"

#define READ_METHODS (EVHTTP_REQ_GET | EVHTTP_REQ_HEAD)

struct web {
	struct core *core;
	struct sockets sockets;
	struct gate *gate;
	struct viewers viewers;
};

struct route {
	const char *prefix;
	bool has_tail; /* more of the path follows the prefix */
	unsigned methods;
	const char *method_names;
	void (*answer)(struct web *web, struct evhttp_request *request, const char *tail);
};

static const char *const standing_headers[][2] = {
	{ "Content-Security-Policy",
	  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
	  "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
	  "require-trusted-types-for 'script'" },
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "X-Content-Type-Options", "nosniff" },
	{ "Cache-Control", "no-store" },
};

static void add_header(struct evhttp_request *request, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(request), name, value);
}

static struct evbuffer *body_of(struct evhttp_request *request)
{
	return evhttp_request_get_output_buffer(request);
}

static void send_body(struct evhttp_request *request, int status, const char *type)
{
	/* libevent 2.1 would send it even so. */
	if (evhttp_request_get_command(request) == EVHTTP_REQ_HEAD)
		evbuffer_drain(body_of(request), evbuffer_get_length(body_of(request)));
	add_header(request, "Content-Type", type);
	evhttp_send_reply(request, status, NULL, NULL);
}

static void refuse(struct evhttp_request *request, int status, const char *reason)
{
	evbuffer_add_printf(body_of(request), "%s\n", reason);
	send_body(request, status, PLAIN_TEXT);
}

static void answer_asset(struct web *web, struct evhttp_request *request, const char *name)
{
	for (const struct asset *asset = assets; asset->name; asset++) {
		if (strcmp(asset->name, *name ? name : "index.html") == 0) {
			evbuffer_add_reference(body_of(request), asset->bytes, asset->length, NULL,
					       NULL);
			send_body(request, HTTP_OK, asset->type);
			return;
		}
	}
	refuse(request, HTTP_NOTFOUND, "There is no such page. Try /, /metrics or /healthz.");
}

static void answer_events(struct web *web, struct evhttp_request *request, const char *tail)
{
	if (web->viewers.count == VIEWERS_MAX) {
		refuse(request, HTTP_SERVUNAVAIL,
		       "Too many are viewing. Close the page elsewhere.");
		return;
	}
	gate_release(web->gate, evhttp_request_get_connection(request));
	viewers_add(&web->viewers, request);
}

static void answer_key(struct web *web, struct evhttp_request *request, const char *name)
{
	static const struct choice buttons[] = {
		{ "Escape", MENU_KEY_MENU },
		{ "Enter", MENU_KEY_ENTER },
		{ "Up", MENU_KEY_UP },
		{ "Down", MENU_KEY_DOWN },
		{ "Left", MENU_KEY_LEFT },
		{ "Right", MENU_KEY_RIGHT },
		{ NULL },
	};
	const struct choice *button = choice_find(buttons, name);

	if (!access_origin_is_own(request)) {
		refuse(request, HTTP_FORBIDDEN, "Keys are taken only from this page's own Origin.");
	} else if (!access_takes_keys(web->core)) {
		refuse(request, HTTP_FORBIDDEN, "Keys are off. Set AllowKeys=yes in [web].");
	} else if (!button) {
		refuse(request, HTTP_NOTFOUND,
		       "The keys are Up, Down, Left, Right, Enter and Escape.");
	} else {
		const char *configured = web->core->model.settings.menu_keys[button->value];

		core_press(web->core, configured ? configured : button->name, clock_now());
		evhttp_send_reply(request, HTTP_NOCONTENT, NULL, NULL);
	}
}

static void answer_metrics(struct web *web, struct evhttp_request *request, const char *tail)
{
	monitoring_write_metrics(body_of(request), web->core, web->viewers.count, clock_now());
	send_body(request, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8");
}

static void answer_health(struct web *web, struct evhttp_request *request, const char *tail)
{
	bool healthy = monitoring_write_health(body_of(request), web->core->devices);

	send_body(request, healthy ? HTTP_OK : HTTP_SERVUNAVAIL, PLAIN_TEXT);
}

/* The first that matches is taken, and the last matches everything. */
static const struct route routes[] = {
	{ "events", false, EVHTTP_REQ_GET, "GET", answer_events },
	{ "keys/", true, EVHTTP_REQ_POST, "POST", answer_key },
	{ "metrics", false, READ_METHODS, "GET, HEAD", answer_metrics },
	{ "healthz", false, READ_METHODS, "GET, HEAD", answer_health },
	{ "", true, READ_METHODS, "GET, HEAD", answer_asset },
};

static bool matches(const struct route *route, const char *path)
{
	size_t length = strlen(route->prefix);

	return strncmp(path, route->prefix, length) == 0 && (route->has_tail || !path[length]);
}

/* Without its leading slash. */
static const char *path_of(struct evhttp_request *request)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));

	return path ? path + (path[0] == '/') : "";
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct web *web = context;
	const char *path = path_of(request);
	const struct route *route = routes;

	while (!matches(route, path))
		route++;
	for (size_t i = 0; i < ARRAY_SIZE(standing_headers); i++)
		add_header(request, standing_headers[i][0], standing_headers[i][1]);

	if (!access_host_is_known(request, &web->core->model.settings.web)) {
		refuse(request, HTTP_FORBIDDEN,
		       "glyphd does not answer to this host name. Add it to Hosts in [web].");
	} else if (!(evhttp_request_get_command(request) & route->methods)) {
		add_header(request, "Allow", route->method_names);
		refuse(request, HTTP_BADMETHOD, "This address does not take that method.");
	} else {
		route->answer(web, request, path + strlen(route->prefix));
	}
}

static bool start(struct web *web, struct event_base *loop)
{
	const struct server_settings *settings = &web->core->model.settings;

	if (!sockets_open_tcp(&web->sockets, settings->web.bind, settings->web.port, "web"))
		return false;
	sockets_warn_if_exposed(&web->sockets, settings->allow);
	web->gate = gate_new(loop, &web->sockets, settings, on_request, web);
	if (!web->gate)
		log_error("web: out of memory");
	return web->gate;
}

struct web *web_new(struct event_base *loop, struct core *core, struct devices *devices)
{
	struct web *web = calloc(1, sizeof(*web));

	if (!web) {
		log_error("web: out of memory");
		return NULL;
	}
	web->core = core;
	web->viewers = (struct viewers){ .core = core, .devices = devices };
	if (start(web, loop))
		return web;
	web_free(web);
	return NULL;
}

void web_free(struct web *web)
{
	if (!web)
		return;
	gate_free(web->gate);
	sockets_close(&web->sockets);
	free(web);
}

const struct sockets *web_sockets(const struct web *web)
{
	return &web->sockets;
}

void web_display_changed(struct web *web)
{
	viewers_note_display_change(&web->viewers);
}

nsec_t web_update(struct web *web, nsec_t now)
{
	return viewers_update(&web->viewers, now);
}
