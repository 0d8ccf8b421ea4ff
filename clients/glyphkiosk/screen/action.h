/* action.h - a command that a key runs. */
#pragma once

#include "clients/glyphkiosk/screen/screen.h"
#include "clients/glyphkiosk/source/process.h"

struct kiosk_action {
	struct kiosk_action *next;
	const char *name;
	const char *key;
	bool exclusive;
	const struct kiosk_screen *screen; /* the one that must be visible, or NULL */
	struct process_job job;

	bool reserved;
};

/* Reserves just those keys that would do something with this screen, or none of ours, visible. */
void actions_reserve_keys(struct kiosk_action *list, const struct kiosk_screen *visible,
			  struct lcd_server *server);

/* Gives every key back. */
void actions_release_keys(struct kiosk_action *list, struct lcd_server *server);

/* Starts the commands that hold this key, except those that are still running. */
void actions_press(struct kiosk_action *list, const char *key, struct process_runner *runner);

/* Leaves running commands to finish by themselves. */
void actions_detach(struct kiosk_action *list);
