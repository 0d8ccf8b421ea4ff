/* watch.h - tells the clients that have asked of keys, the light and the displays' health. */
#pragma once

#include "core/dimmer.h"
#include "devices/devices.h"

enum watch_topic {
	WATCH_KEYS,
	WATCH_LIGHT,
	WATCH_HEALTH,
	WATCH_TOPICS,
};

/* One client's wishes. Starts zeroed, but for the first two members. */
struct watch {
	const struct client *client;
	bool local; /* it may learn of devices and paths */
	bool topics[WATCH_TOPICS];
	uint32_t told[WATCH_TOPICS]; /* a hash of the last line of each */
	bool listed;
	LIST_ENTRY(watch) link;
};

LIST_HEAD(watch_list, watch);

/* The topic's present state follows at the next update. */
void watch_start(struct watch_list *list, struct watch *watch, enum watch_topic topic,
		 struct devices *devices);

/* To be called before the client goes, whether or not it watches anything. */
void watch_stop(struct watch *watch, struct devices *devices);

void watch_tell_key(const struct watch_list *list, const char *key);

/* Tells each client what has changed since it was last told. */
void watch_update(const struct watch_list *list, const struct dimmer *dimmer,
		  const struct server_settings *settings, const struct devices *devices);
