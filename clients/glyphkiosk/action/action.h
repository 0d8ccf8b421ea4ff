/* action.h - what a key does: run a command, or publish an MQTT message. */
#pragma once

#include "clients/glyphkiosk/io/process.h"
#include "clients/glyphkiosk/screen/screen.h"

struct kiosk_action {
	struct kiosk_action *next;
	const char *name;
	const char *key;
	bool exclusive;
	const struct kiosk_screen *screen; /* the one that must be visible, or NULL */
	struct process_job job;
	struct kiosk_source *publisher; /* in place of the job, or NULL */

	bool reserved;
	const struct kiosk_screen *pressed_on; /* whose sources are sampled afterwards, or NULL */
};

/* Reserves just those keys that would do something with this screen, or none of ours, visible. */
void actions_reserve_keys(struct kiosk_action *list, const struct kiosk_screen *visible,
			  struct lcd_server *server);

/* Gives every key back. */
void actions_release_keys(struct kiosk_action *list, struct lcd_server *server);

/* Starts the actions that hold this key, except those that are still running. */
void actions_press(struct kiosk_action *list, const char *key, const struct kiosk_screen *visible,
		   struct source_host *host);

/* Leaves running commands to finish by themselves. */
void actions_detach(struct kiosk_action *list);
