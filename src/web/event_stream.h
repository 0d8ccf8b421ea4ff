/*
 * event_stream.h - streams the daemon's state to open pages, as Server-Sent Events.
 *
 * Each event replaces the last of its name. A viewer is sent nothing until it
 * has taken what came before, and then only the latest, so no queue can grow.
 */
#pragma once

#include "core/core.h"
#include "web/http_listener.h"

struct evhttp_connection;
struct evhttp_request;

enum event_stream_topic {
	TOPIC_DISPLAY,
	TOPIC_STATUS,
	TOPIC_CLIENTS,
	TOPIC_SCREENS,
	TOPICS
};

struct event_stream_viewer {
	struct evhttp_request *request;
	struct evhttp_connection *connection;
	bool pending[TOPICS];
};

/* Initialise with the first two members only. It must not move. */
struct event_stream {
	const struct core *core;
	struct devices *devices;

	struct event_stream_viewer viewers[HTTP_STREAMS_MAX];
	size_t count;
	bool changed[TOPICS];
	nsec_t marked_at[TOPICS];
	uint64_t revision; /* of the model, at the last update */
};

/* Answers the request with a stream that lasts until its connection closes. Check `count` first. */
void event_stream_add(struct event_stream *stream, struct evhttp_request *request);

void event_stream_display_changed(struct event_stream *stream);

/* Sends what is due, and returns when more will be, or NEVER. */
nsec_t event_stream_update(struct event_stream *stream, nsec_t now);
