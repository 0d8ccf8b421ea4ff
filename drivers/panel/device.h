/*
 * device.h - what a family of displays fills in, to be run as a panel.
 *
 * panel.c decides when to start, check, refresh and retry, sets the light and keeps
 * the status. Calls may block, tell the time by the clock, and come from one thread.
 */
#pragma once

#include "drivers/driver.h"
#include "drivers/light/light.h"

/* With an OLED's half second of power-on, any fault is gone within 20 seconds. */
#define PANEL_REFRESH_INTERVAL (18 * SECOND)

/* As a config file spells it. */
#define PANEL_FRAME_RATE "50"

/* What refresh() returns while it has parts left. */
#define PANEL_MORE_PARTS 1

/* A member of each family's own structure. What it points to is borrowed. */
struct panel_device {
	const struct panel_device_ops *ops;
	const char *name; /* for messages */
	struct clock *clock;
	/* Sent and received. A call during which this stands still for 6 s counts as stuck. */
	const atomic_ulong *bytes;
	const void *picture; /* plain data that draw() keeps, and snapshot() gets a copy of */
	size_t picture_size;
	struct canvas_size size;
	struct light *light;		 /* NULL if there is none, or draw() sees to it */
	int levels[DISPLAY_LEVELS];	 /* to begin with */
	bool has_levels[DISPLAY_LEVELS]; /* those that draw() uses */
	int frame_rate;			 /* the most a second, or 0 for no limit */
	bool shares_bus;		 /* so half of the bus's time must stay free */
	bool heals;			 /* by check(), once it reads back */
	nsec_t refresh_interval;	 /* or 0 */
	const char *read_advice;	 /* if it ought to read back: what to do if it does not */

	bool has_started, is_down; /* set by the panel, for start() to read */

	/* Kept up to date by the device. They begin as NEVER, -1 and false. */
	nsec_t next_poll; /* when poll() is due */
	int poll_fd;	  /* poll() is due too while this is readable */
	bool reads_back;
	struct fault fault;
};

/*
 * Those that return an int return 0, or a negative errno after filling in the fault; start()
 * is then retried until it works. show() follows each start(), check() and refresh() that passes.
 */
struct panel_device_ops {
	/* Opens the device, perhaps while glyphd is still root, but leaves the panel alone. */
	int (*open)(struct panel_device *device);

	/* Opens it if need be, sets its modes from any state, and forgets what it shows. */
	int (*start)(struct panel_device *device);

	/* Makes the picture for a canvas of the device's size. Touches no hardware.
	 * The canvas stays as it is until the next call. */
	void (*draw)(struct panel_device *device, const struct canvas *canvas,
		     const int levels[DISPLAY_LEVELS]);

	/* Sends what differs from the picture. */
	int (*show)(struct panel_device *device);

	/* Adds the picture to a snapshot that has the size and the light. On any thread. */
	void (*snapshot)(const struct panel_device *device, const void *picture,
			 struct display_snapshot *snapshot);

	/* The rest is optional. */

	/* Reads back a sign that it still works. */
	int (*check)(struct panel_device *device);

	/* Repeats its modes or forgets some of what it shows, unseen. Parts count from 0. */
	int (*refresh)(struct panel_device *device, int part);

	/* Reads the keys or does timed work, and sets next_poll anew. A key's name must last. */
	int (*poll)(struct panel_device *device, const char **key);

	/* Sends what the calls above and the light have queued. Follows even one that failed. */
	int (*flush)(struct panel_device *device);

	/* Ends a run, on a panel that is up. */
	int (*stop)(struct panel_device *device);
};
