/* screen.h - one screen: its widgets, and its options. */
#pragma once

#include "base/canvas.h"
#include "base/protocol_names.h"
#include "config/settings.h"
#include "model/key_set.h"
#include "model/widget.h"

/* What a client or a screen asks of the backlight. */
struct backlight_mode {
	enum override state;
	bool blink, flash; /* only beside a state that is not open */
};

#define BACKLIGHT_OPEN ((struct backlight_mode){ .state = OVERRIDE_OPEN })

/* Applies on, off, open, toggle, blink or flash. Returns false for any other word. */
bool backlight_apply(struct backlight_mode *mode, const char *word);

struct screen {
	char *id;
	char *name;	      /* NULL until it is given one */
	struct client *owner; /* NULL for the server's own */
	TAILQ_ENTRY(screen) of_owner;
	struct account account;

	int width, height;
	enum override heartbeat;
	struct backlight_mode backlight;
	enum cursor_style cursor;
	int cursor_x, cursor_y; /* from 1 */
	struct widget_tree widgets;
	struct key_set keys; /* claimed for as long as it is visible */

	/* For the scheduler. Set the priority and the time-out through it. */
	enum priority priority;
	nsec_t duration;   /* 0 for WaitTime */
	nsec_t time_left;  /* of being visible, as of its last appearance; or NEVER */
	nsec_t touched_at; /* by a command */
	TAILQ_ENTRY(screen) in_rotation;
};

TAILQ_HEAD(screen_list, screen);

/* An empty screen of the panel's size, charged to `parent`. Returns NULL if refused. */
struct screen *screen_new(const char *id, struct size size, struct account *parent);

/* Accepts NULL. */
void screen_free(struct screen *screen);

/* How long it stays up in rotation. */
nsec_t screen_duration(const struct screen *screen, const struct server_settings *settings);
