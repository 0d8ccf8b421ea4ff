/* discovery.h - the entities of a panel, as Home Assistant's MQTT discovery describes them. */
#pragma once

#include "clients/glyphkiosk/io/broker.h"

#define HA_ID_LENGTH_MAX 64
#define HA_TOPIC_SIZE	 (HA_ID_LENGTH_MAX + 32)

/* What a panel may have. */
enum ha_feature {
	HA_SERVER = 1 << 0, /* it has been reached, so the rest is known */
	HA_KEYS = 1 << 1,
	HA_LIGHT = 1 << 2,
	HA_BRIGHTNESS = 1 << 3,
	HA_COLOR = 1 << 4,
};

struct ha_device {
	const char *prefix; /* of the discovery topics */
	const char *id, *name;
	unsigned features;
};

/* Writes the device's own topic with that ending. Returns `topic`. */
char *discovery_topic(const struct ha_device *device, const char *ending,
		      char topic[HA_TOPIC_SIZE]);

/* Announces the entities that the device has, and withdraws those that it is known to lack. */
void discovery_announce(const struct ha_device *device, struct broker_user *user);

/* The type of a key's event: its name if that has been announced, and else "other". */
const char *discovery_event_type(const char *key);
