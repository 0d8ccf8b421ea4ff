/* action.h - an [action] section: a command that a key runs. */
#pragma once

#include "clients/glyphkiosk/process.h"
#include "clients/glyphkiosk/slide.h"

struct action {
	struct action *next;
	const char *name;
	const char *key;
	bool exclusive;
	const struct slide *slide; /* the one that must be visible, or NULL */
	struct job job;

	bool reserved;
	struct process *process;
};

/* Reads an [action] section into the config, which must have its screens by now. */
void action_read(struct loader *loader, const struct ini_section *section, const char *name);

/* Holds just those keys that would do something with this slide, or none of ours, visible. */
void actions_reserve_keys(struct action *list, const struct slide *visible,
			  struct lcd_server *server);

/* Gives every key back. */
void actions_release_keys(struct action *list, struct lcd_server *server);

/* Starts the commands that hold this key, except those that are still running. */
void actions_press(struct action *list, const char *key, struct runner *runner);

/* Leaves running commands to finish by themselves. */
void actions_drop(struct action *list);
