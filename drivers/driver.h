/*
 * driver.h - all that the daemon sees of displays and key sources.
 *
 * A driver is created from its config section, opened while the daemon is
 * still privileged, started once it no longer is, and destroyed. Every call,
 * in either direction, is made on the event loop's thread and returns at once.
 */
#pragma once

#include <stdio.h>

#include "base/config/schema.h"
#include "base/display/canvas.h"
#include "base/display/display_snapshot.h"
#include "base/macros.h"

struct event_base;

/* What a driver may ask of the daemon. Outlives the driver. */
struct driver_host {
	struct event_base *loop;
	void *context;
	void (*key_pressed)(void *context, const char *name);
	/* A watched display's picture or health has changed. */
	void (*display_changed)(void *context);
};

/* Fixed from creation on, but for the light's, which a kernel device tells once it is open. */
struct display_traits {
	struct canvas_size size;
	const char *info; /* the reply to the "info" command */
	/* How its CharMap reads text. TEXT_AUTO leaves the encoding to the server. */
	struct text_decoder decoder;
	nsec_t frame_time; /* on a slow line, the least time between two frames; else 0 */
	bool light_switches, light_dims, light_has_color;
	bool is_virtual;     /* no hardware is behind it */
	bool draws_cursor;   /* needs a new canvas at each phase of the cursor's blink */
	bool needs_terminal; /* writes to standard output, so the daemon must not detach */
	bool needs_process;  /* exit releases its lines, so its picture or light may go */
};

enum display_health {
	DISPLAY_STARTING,
	DISPLAY_UP,
	DISPLAY_DOWN, /* being retried */
};

struct display_status {
	enum display_health health;
	bool confirmed;	    /* it is up, and is read back regularly to see that it works */
	bool stuck;	    /* it is down, since a call to its device has not returned */
	bool shows_text;    /* it is down only for its light */
	char fault[256];    /* while down: the device, the cause and the cure */
	uint64_t frames;    /* canvases written */
	uint64_t bus_bytes; /* bytes on the bus, for frames and healing alike */
	uint64_t errors;    /* bus errors and failed health checks */
	uint64_t recoveries;
};

/* Settings that the server's menu can change while running, each from 0 to 1000. */
enum display_level {
	DISPLAY_BRIGHTNESS,
	DISPLAY_OFF_BRIGHTNESS,
	DISPLAY_CONTRAST,
	DISPLAY_LEVELS,
};

enum finding_certainty {
	FINDING_UNREAD, /* an expander that may have a write-only panel, or none */
	FINDING_POSSIBLE,
	FINDING_LIKELY,
	FINDING_CONFIRMED, /* it read back */
};

/* A panel that is, or may be, on an I2C bus. Those at one address are alternatives. */
struct driver_finding {
	const char *driver; /* for Driver=, and the name of its section */
	uint8_t address;    /* for Port */
	enum finding_certainty certainty;
	const char *description;
	const char *mark; /* if a trial could upset another kind of panel: how to tell by looking */
	char lines[320];  /* of the section, but for Device, Port and Size; each ends with \n */
	struct canvas_size sizes[4]; /* the likeliest first, then zeros; all zero if it is known */
};

struct driver_search {
	char bus[256];
	uint8_t only; /* the one address to look at, or 0 */
	bool is_watched;
	size_t count;
	struct driver_finding findings[24]; /* the likeliest first */
};

/* The first member of each driver's own structure. */
struct driver {
	const struct driver_ops *ops;
	struct display_traits traits; /* of a display; else zero */
};

struct driver_ops {
	/*
	 * Reads the section, whose strings outlive the driver, and touches no
	 * device. Problems go to ini_report(). Returns NULL if the section is
	 * unusable or memory is short, having said so.
	 */
	struct driver *(*create)(const struct ini_section *section);

	/* Prints the settings in force, as the lines of a section. */
	void (*print)(const struct driver *driver, FILE *out);

	/*
	 * Opens its devices, but starts no thread. A device that is missing or
	 * refuses is logged and retried later, and is no failure. Returns 0, or
	 * a negative errno after logging why the driver cannot run at all.
	 */
	int (*open)(struct driver *driver, const struct driver_host *host);

	/* Optional. Starts its threads. Returns as open() does. */
	int (*start)(struct driver *driver);

	/*
	 * Frees it, however far it got. A working display first finishes showing
	 * the last canvas, which stays showing. This one call may block, but gives up
	 * on a device that is stuck.
	 */
	void (*destroy)(struct driver *driver);

	/* The rest is for displays; a key source leaves it all NULL. */

	/* Copies the canvas, which has the display's size. It replaces one not yet shown. */
	void (*show)(struct driver *driver, const struct canvas *canvas);

	void (*get_snapshot)(struct driver *driver, struct display_snapshot *snapshot);
	void (*get_status)(struct driver *driver, struct display_status *status);

	/* Turns calls to display_changed() on or off. They start off, and then cost nothing. */
	void (*watch)(struct driver *driver, bool on);

	/* Optional, as a pair. A level that has no effect on this display reads as -1. */
	int (*get_level)(struct driver *driver, enum display_level level);
	void (*set_level)(struct driver *driver, enum display_level level, int value);

	/* Optional. Draws a test pattern, and prints how it should look and what else may show. */
	void (*test_pattern)(struct driver *driver, struct canvas *canvas, FILE *out);

	/* Optional. Adds what it finds. Returns as driver_detect() does. */
	int (*detect)(struct driver_search *search);
};

extern const struct driver_ops hd44780_driver, oled_driver, virtual_driver, curses_driver,
	text_driver;
extern const struct driver_ops buttons_driver, linux_input_driver;

/* A name that Driver= takes. A list of these ends with a NULL name. */
struct driver_name {
	const char *name;
	const struct driver_ops *ops;
};

extern const struct driver_name driver_names[];

/* For advice about a misplaced key: "hd44780" if that section takes it, else NULL. */
const char *driver_section_of(const char *key);

/*
 * Looks for panels on one I2C bus, such as "/dev/i2c-1", or at one address, such as
 * "/dev/i2c-1:0x3e". Writes to the bus. Returns 0, or a negative errno after saying why it cannot.
 * If someone will watch the panel while each finding is tried, it gives FINDING_UNREAD too,
 * in place of advice on what to try by hand.
 */
int driver_detect(const char *device, bool is_watched, struct driver_search *search);

/* Prints a config for the first, with the rest as comments. Logs and fails if there is none. */
bool driver_print_findings(const struct driver_search *search, FILE *out);

/* For drivers. The format gives the finding's lines. */
void driver_search_add(struct driver_search *search, struct driver_finding finding,
		       const char *format, ...) PRINTF_LIKE(3, 4);
