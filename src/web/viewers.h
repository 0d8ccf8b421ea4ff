/*
 * viewers.h - streams the daemon's state to open pages, as Server-Sent Events.
 *
 * Each event replaces the last of its name. A viewer is sent nothing until it
 * has taken what came before, and then only the latest, so no queue can grow.
 */
#pragma once

#include "core/core.h"

#define VIEWERS_MAX 16

struct evhttp_connection;
struct evhttp_request;

enum topic {
	TOPIC_DISPLAY,
	TOPIC_STATUS,
	TOPIC_CLIENTS,
	TOPICS
};

struct viewer {
	struct evhttp_request *request;
	struct evhttp_connection *connection;
	bool owed[TOPICS];
};

/* Starts with only the first two members set, and must stay where it is. */
struct viewers {
	const struct core *core;
	struct devices *devices;

	struct viewer list[VIEWERS_MAX];
	size_t count;
	bool changed[TOPICS];
	nsec_t offered_at[TOPICS];
	uint64_t revision; /* of the model, when last looked at */
};

/* Answers the request with a stream that lasts until its connection closes. There must be room. */
void viewers_add(struct viewers *viewers, struct evhttp_request *request);

void viewers_note_display_change(struct viewers *viewers);

/* Sends what is due, and returns when more will be, or NEVER. */
nsec_t viewers_update(struct viewers *viewers, nsec_t now);
