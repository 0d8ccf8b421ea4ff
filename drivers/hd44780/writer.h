/*
 * writer.h - runs a panel on a thread of its own, so that the loop never waits for a link.
 *
 * The thread shares only a mailbox and a snapshot with the loop. Most of these
 * calls are members of struct driver_ops, for a driver that begins with
 * struct panel_driver.
 */
#pragma once

#include "drivers/hd44780/panel.h"

struct writer;

struct panel_driver {
	struct driver driver;
	struct writer *writer;
};

struct writer_settings {
	const struct panel_settings *panel; /* borrowed */
	int frame_rate;			    /* the most a second, or 0 for no limit */
	/* Optional. Called on the writer's thread after each change, before the loop is told. */
	void (*drawn)(void *context, const struct picture *picture);
	void *context;
};

/* Keeps a flood of frames in check, and delays no other frame. Set the first two members. */
struct writer_pacer {
	nsec_t interval;   /* between frames, on average; 0 for no limit at all */
	bool shares_bus;   /* so half of the bus's time must stay free */
	nsec_t next_frame; /* may be sent from then on */
};

/* Charges a frame its interval or its share of the bus. Idle time earns a short burst. */
void writer_pacer_charge(struct writer_pacer *pacer, nsec_t began, nsec_t ended);

/* Logs and returns NULL if memory is short. */
struct writer *writer_new(const struct writer_settings *settings);

/*
 * Shows the last canvas, if the thread is running, and frees the writer. Returns
 * false if the link is stuck: the thread then lives on, and nothing that it uses
 * may be freed. Accepts NULL.
 */
bool writer_free(struct writer *writer);

int writer_open(struct driver *driver, const struct driver_host *host);
int writer_start(struct driver *driver);
void writer_show(struct driver *driver, const struct canvas *canvas);
void writer_get_snapshot(struct driver *driver, struct display_snapshot *snapshot);
void writer_get_status(struct driver *driver, struct display_status *status);
void writer_watch(struct driver *driver, bool on);
int writer_get_level(struct driver *driver, enum display_level level);
void writer_set_level(struct driver *driver, enum display_level level, int value);
