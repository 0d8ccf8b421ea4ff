/* mqtt.h - what an [action] publishes through. */
#pragma once

#include "clients/glyphkiosk/source/source.h"

/*
 * Reads an [action]'s Server, login, Topic and Message, and reports keys that are neither
 * these nor in `other_keys`. Returns a source without a name, which holds the connection
 * open and belongs in the list of sources; or NULL after a report.
 */
struct kiosk_source *mqtt_read_publisher(struct kiosk_loader *loader,
					 const struct ini_section *section,
					 const struct schema_key *other_keys,
					 struct kiosk_source *earlier);

/* Publishes that message. Returns NULL, or else why it could not. */
const char *mqtt_publish(struct kiosk_source *publisher);
