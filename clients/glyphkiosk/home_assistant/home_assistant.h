/*
 * home_assistant.h - [home-assistant]: the panel as a device of Home Assistant, over MQTT.
 *
 * It has a connection to the server of its own, so what the server refuses or reports for
 * it never reaches the kiosk's screens.
 */
#pragma once

#include <event2/event.h>

#include "clients/glyphkiosk/common/loader.h"
#include "clients/lib/address.h"

struct home_assistant;

/* Reads the section into the loader's memory, and starts nothing. NULL after a report. */
struct home_assistant *home_assistant_read(struct kiosk_loader *loader,
					   const struct ini_section *section);

/* These accept NULL. */

/*
 * Connects to the server and the broker, as broker_start() does, unless it has started. The
 * address and `root` are borrowed; that is put before the paths that tell which machine this is.
 * Returns false if memory is short.
 */
bool home_assistant_start(struct home_assistant *ha, struct event_base *loop,
			  const struct lcd_address *address, const char *root);

/* At a reload, before the old one stops: the same device on the same broker stays available. */
void home_assistant_inherit(struct home_assistant *ha, struct home_assistant *old);

/* Tells Home Assistant that the panel has gone. Messages that glyphd keeps stay. */
void home_assistant_stop(struct home_assistant *ha);
