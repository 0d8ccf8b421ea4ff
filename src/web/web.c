/* web.c - the HTTP server: routes each request to its handler. */
#include "web/web.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/log.h"
#include "web/access.h"
#include "web/alertmanager.h"
#include "web/assets.h"
#include "web/event_stream.h"
#include "web/http_listener.h"
#include "web/http_reply.h"
#include "web/monitoring.h"
#include "web/ntfy.h"
#include "web/plain.h"
#include "web/screens_json.h"

struct web {
	struct core *core;
	struct sockets sockets;
	struct http_listener *listener;
	struct event_stream events;
	struct access_guards guards;
};

struct web_route {
	const char *methods; /* as the Allow header lists them */
	const char *path;    /* for fnmatch(3), without the leading slash */
	enum access_level access;
	void (*handler)(struct http_request *request);
};

static const char *const security_headers[][2] = {
	{ "Content-Security-Policy",
	  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
	  "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
	  "require-trusted-types-for 'script'" },
	{ "Cross-Origin-Resource-Policy", "same-origin" },
	{ "X-Content-Type-Options", "nosniff" },
	{ "Cache-Control", "no-store" },
};

static void handle_asset(struct http_request *request)
{
	for (const struct web_asset *asset = web_assets; asset->name; asset++) {
		if (strcmp(asset->name, *request->tail ? request->tail : "index.html") == 0) {
			evbuffer_add_reference(http_reply_body(request), asset->bytes,
					       asset->length, NULL, NULL);
			http_reply_send(request, HTTP_OK, asset->type);
			return;
		}
	}
	http_reply_error(
		request, HTTP_NOTFOUND,
		"There is no such page. Try /, /screens, /snapshot, /metrics or /healthz.");
}

static void handle_events(struct http_request *request)
{
	if (request->web->events.count == HTTP_STREAMS_MAX) {
		http_reply_error(request, HTTP_SERVUNAVAIL, "Too many pages are open. Close one.");
		return;
	}
	http_listener_keep_open(request->web->listener, request->raw);
	event_stream_add(&request->web->events, request->raw);
}

static void handle_key(struct http_request *request)
{
	static const struct text_choice buttons[] = {
		{ "Escape", MENU_KEY_MENU },
		{ "Enter", MENU_KEY_ENTER },
		{ "Up", MENU_KEY_UP },
		{ "Down", MENU_KEY_DOWN },
		{ "Left", MENU_KEY_LEFT },
		{ "Right", MENU_KEY_RIGHT },
		{ NULL },
	};
	const struct text_choice *button = text_choice_find(buttons, request->tail);

	if (!button) {
		http_reply_error(request, HTTP_NOTFOUND,
				 "The keys are Up, Down, Left, Right, Enter and Escape.");
	} else {
		const char *configured = request->core->model.settings.menu_keys[button->value];

		core_press(request->core, configured ? configured : button->name, request->now);
		http_reply_no_content(request);
	}
}

static void handle_metrics(struct http_request *request)
{
	monitoring_write_metrics(http_reply_body(request), request->core,
				 request->web->events.count, request->now);
	http_reply_send(request, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8");
}

static void handle_health(struct http_request *request)
{
	bool healthy = monitoring_write_health(http_reply_body(request), request->core->devices);

	http_reply_send(request, healthy ? HTTP_OK : HTTP_SERVUNAVAIL, HTTP_PLAIN_TEXT);
}

static void handle_snapshot(struct http_request *request)
{
	struct display_snapshot snapshot;
	char text[SNAPSHOT_ROW_SIZE];

	devices_snapshot(request->core->devices, &snapshot);
	for (int row = 0; row < snapshot.rows; row++)
		evbuffer_add_printf(http_reply_body(request), "%s\n",
				    display_snapshot_row_text(&snapshot, row, text));
	http_reply_send(request, HTTP_OK, HTTP_PLAIN_TEXT);
}

static void handle_screens(struct http_request *request)
{
	screens_json_write_all(http_reply_body(request), request->core);
	evbuffer_add_printf(http_reply_body(request), "\n");
	http_reply_send(request, HTTP_OK, HTTP_JSON);
}

/* The first path that matches is the request's, and one of its rows must have the method. */
static const struct web_route routes[] = {
	{ "GET, HEAD", "", ACCESS_OPEN, handle_asset },
	{ "PUT, POST", "", ACCESS_NTFY, ntfy_handle_json },
	{ "GET, HEAD", "index.html", ACCESS_OPEN, handle_asset },
	{ "GET", "events", ACCESS_OPEN, handle_events },
	{ "POST", "keys/*", ACCESS_KEYS, handle_key },
	{ "GET, HEAD", "metrics", ACCESS_OPEN, handle_metrics },
	{ "GET, HEAD", "healthz", ACCESS_OPEN, handle_health },
	{ "GET, HEAD", "snapshot", ACCESS_OPEN, handle_snapshot },
	{ "GET, HEAD", "screens", ACCESS_OPEN, handle_screens },
	{ "PUT, POST", "screens/*", ACCESS_TOKEN, plain_handle_put },
	{ "DELETE", "screens/*", ACCESS_TOKEN, plain_handle_delete },
	{ "PUT, POST", "alertmanager", ACCESS_TOKEN, alertmanager_handle },
	{ "GET", "*/publish", ACCESS_NTFY, ntfy_handle_topic },
	{ "GET", "*/send", ACCESS_NTFY, ntfy_handle_topic },
	{ "GET", "*/trigger", ACCESS_NTFY, ntfy_handle_topic },
	{ "GET, HEAD", "*", ACCESS_OPEN, handle_asset },
	{ "PUT, POST", "*", ACCESS_NTFY, ntfy_handle_topic },
	{ NULL },
};

static bool takes_method(const struct web_route *route, struct evhttp_request *request)
{
	static const struct text_choice methods[] = {
		{ "GET", EVHTTP_REQ_GET },	 { "HEAD", EVHTTP_REQ_HEAD },
		{ "PUT", EVHTTP_REQ_PUT },	 { "POST", EVHTTP_REQ_POST },
		{ "DELETE", EVHTTP_REQ_DELETE }, { NULL },
	};
	const char *name = text_choice_name(methods, (int)evhttp_request_get_command(request));

	return name && strstr(route->methods, name);
}

/* Without its leading slash. */
static const char *path_of(struct evhttp_request *request)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));

	return path ? path + (path[0] == '/') : "";
}

/* The first route, from that one on, for both the path and the method; or NULL. */
static const struct web_route *find_route(const struct web_route *route,
					  struct evhttp_request *request)
{
	for (; route->path; route++)
		if (fnmatch(route->path, path_of(request), 0) == 0 && takes_method(route, request))
			return route;
	return NULL;
}

static void refuse_method(struct http_request *request, const struct web_route *first,
			  bool is_topic)
{
	char methods[64] = "";

	for (const struct web_route *route = first;
	     route->path && strcmp(route->path, first->path) == 0; route++)
		snprintf(methods + strlen(methods), sizeof(methods) - strlen(methods), "%s%s",
			 route == first ? "" : ", ", route->methods);
	http_reply_add_header(request, "Allow", methods);
	http_reply_error(request, HTTP_BADMETHOD, "This address takes only %s.%s", methods,
			 is_topic ? " It is glyphd's own, so choose another name for an ntfy topic."
				  : "");
}

static void on_request(struct evhttp_request *raw, void *context)
{
	struct web *web = context;
	struct http_request request = { raw, web, web->core, clock_now() };
	const struct web_route *first = routes, *route;

	while (fnmatch(first->path, path_of(raw), 0) != 0)
		first++;
	route = find_route(first, raw);
	request.tail = path_of(raw) + strcspn(first->path, "*");
	for (size_t i = 0; i < ARRAY_SIZE(security_headers); i++)
		http_reply_add_header(&request, security_headers[i][0], security_headers[i][1]);

	if (!access_host_is_known(&request)) {
		http_reply_error(
			&request, HTTP_STATUS_FORBIDDEN,
			"glyphd does not answer to this host name. Add it to Hosts in [web].");
	} else if (!route || strcmp(route->path, first->path) != 0) {
		refuse_method(&request, first, route && route->access == ACCESS_NTFY);
	} else {
		request.errors_in_json = route->access == ACCESS_NTFY;
		if (access_grant(route->access, &request, &web->guards))
			route->handler(&request);
	}
}

static void on_too_large(const char *head, const struct sockaddr *peer, void *context)
{
	struct web *web = context;
	nsec_t now = clock_now();

	if (fnmatch("P* /alertmanager[ ?]*", head, 0) == 0 &&
	    access_head_has_token(web->core, head, peer, &web->guards, now))
		alertmanager_report_loss(web->core, now);
}

static bool start(struct web *web, struct event_base *loop)
{
	static const struct http_listener_handlers handlers = { on_request, on_too_large };
	const struct server_settings *settings = &web->core->model.settings;

	if (!sockets_open_tcp(&web->sockets, settings->web.bind, settings->web.port, "web"))
		return false;
	sockets_warn_if_exposed(&web->sockets, settings->allow);
	web->listener = http_listener_new(loop, &web->sockets, settings, &handlers, web);
	if (!web->listener)
		log_error("web: out of memory");
	return web->listener;
}

struct web *web_new(struct event_base *loop, struct core *core, struct devices *devices)
{
	struct web *web = calloc(1, sizeof(*web));

	if (!web) {
		log_error("web: out of memory");
		return NULL;
	}
	web->core = core;
	web->events = (struct event_stream){ .core = core, .devices = devices };
	if (start(web, loop))
		return web;
	web_free(web);
	return NULL;
}

void web_free(struct web *web)
{
	if (!web)
		return;
	http_listener_free(web->listener);
	sockets_close(&web->sockets);
	free(web);
}

void web_log_hints(const struct web_settings *settings)
{
	const char *file = settings->token_file;

	if (!settings->port || settings->bind)
		return;
	log_notice("the web page is at http://localhost:%d/", settings->port);
	/* Only a path that makes the command work from anywhere, as it stands. */
	if (file && file[0] == '/' && !strchr(file, '\''))
		log_notice("to post: curl -H \"Authorization: Bearer $(cat '%s')\" -d Hello "
			   "'http://localhost:%d/screens/note?duration=10'",
			   file, settings->port);
}

const struct sockets *web_sockets(const struct web *web)
{
	return &web->sockets;
}

void web_display_changed(struct web *web)
{
	event_stream_display_changed(&web->events);
}

nsec_t web_update(struct web *web, nsec_t now)
{
	return event_stream_update(&web->events, now);
}
