/* screen.h - one screen: its widgets, and its options. */
#pragma once

#include "base/display/canvas.h"
#include "base/display/protocol_names.h"
#include "config/settings.h"
#include "model/key_set.h"
#include "model/widget.h"

/* As in LCDd, `flash` overrides `blink` whichever came first. */
enum backlight_pulse {
	PULSE_NONE,
	PULSE_BLINK,
	PULSE_FLASH,
};

/* What a client or a screen asks of the backlight. */
struct backlight_mode {
	enum settings_override state;
	enum backlight_pulse pulse; /* only beside a state that is not open */
};

#define BACKLIGHT_OPEN ((struct backlight_mode){ .state = OVERRIDE_OPEN })

/* Applies on, off, open, toggle, blink or flash. Returns false for any other word. */
bool backlight_apply(struct backlight_mode *mode, const char *word);

/* What screen_set stores as it is. Has no padding, so it compares as memory. */
struct screen_options {
	nsec_t duration; /* 0 for WaitTime */
	nsec_t hold;	 /* how long a turn may last for a pass to end; 0 not to wait for one */
	int width, height;
	enum settings_override heartbeat;
	struct backlight_mode backlight;
	color_t color;
	int brightness;
	enum cursor_style cursor;
	int cursor_x, cursor_y; /* from 1 */
};

/* Whether a screen takes turns in a class where LCDd has none: alert or background. */
enum screen_rotation {
	ROTATION_OFF,
	ROTATION_ON,
};

/* Where a screen stands in the rotation. One that takes its place gets all of this. */
struct screen_turn {
	nsec_t clock;		       /* runs while it is visible, and drives all that moves */
	nsec_t start;		       /* of its latest turn, on that clock */
	enum screen_priority priority; /* at which it had that turn; hidden if it had none */
	uint64_t number;	       /* the scheduler's `turns` when it was last up, or 0 */
	size_t waited;		       /* how many turns its class has had since */
};

struct screen {
	char *id;
	char *name;	      /* NULL until it is given one */
	struct client *owner; /* NULL for the server's own */
	TAILQ_ENTRY(screen) of_owner;
	struct account account;

	struct screen_options options;
	struct widget_tree widgets;
	struct scroll scroll; /* of a screen that is taller than the panel */
	struct key_set keys;  /* claimed for as long as it is visible */
	uint32_t content;     /* a hash of its widgets when it was last shown, for WakeOnChange */

	/* For the scheduler, through which these are set. */
	enum screen_priority priority;
	enum screen_rotation rotation;
	uint64_t rank;	 /* its order in the rotation */
	uint64_t posted; /* its order among kept screens; 0 for any other */
	struct screen_turn turn;
	nsec_t visible_for; /* this very screen, in all */
	nsec_t touched_at;  /* by a command */
	TAILQ_ENTRY(screen) in_class;

	/* In its own visible time, or NEVER: when it is deleted, and the latest for `shown`. */
	nsec_t expires_at, shown_due_at;
	nsec_t seen_from; /* the visible time before this does not count as seen */
};

TAILQ_HEAD(screen_list, screen);

/* An empty screen of the panel's size, charged to `parent`. Returns NULL if refused. */
struct screen *screen_new(const char *id, struct canvas_size size, struct account *parent);

/* Accepts NULL. */
void screen_free(struct screen *screen);

void screen_begin_turn(struct screen *screen, const struct server_settings *settings);

/* Whether the test holds for its own scroll or any widget's, as they were last drawn. */
bool screen_any_scroll(const struct screen *screen, bool (*test)(const struct scroll *scroll));

/* How long it stays up in rotation. */
nsec_t screen_duration(const struct screen *screen, const struct server_settings *settings);
