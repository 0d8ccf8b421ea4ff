/*
 * writer.h - runs a panel on a thread of its own, so that the loop never waits for a device.
 *
 * The thread shares only a mailbox and a snapshot with the loop. Most of these
 * calls are members of struct driver_ops, for a driver that begins with
 * struct panel_driver.
 */
#pragma once

#include "drivers/panel/device.h"

struct writer;

struct panel_driver {
	struct driver driver;
	struct writer *writer;
};

/* Keeps a flood of frames in check, and delays no other frame. Set the first two members. */
struct writer_pacer {
	nsec_t interval;   /* between frames, on average; 0 for no limit at all */
	bool shares_bus;   /* so half of the bus's time must stay free */
	nsec_t next_frame; /* may be sent from then on */
};

/* Charges a frame its interval or its share of the bus. Idle time earns a short burst. */
void writer_pacer_charge(struct writer_pacer *pacer, nsec_t began, nsec_t ended);

/* The device is borrowed. Logs and returns NULL if memory is short. */
struct writer *writer_new(struct panel_device *device);

/*
 * Shows the last canvas, if the thread is running, and frees the writer. Returns
 * false if the device is stuck: the thread then lives on, and nothing that it uses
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

#define WRITER_DRIVER_OPS                                                                          \
	.open = writer_open, .start = writer_start, .show = writer_show,                           \
	.get_snapshot = writer_get_snapshot, .get_status = writer_get_status,                      \
	.watch = writer_watch, .get_level = writer_get_level, .set_level = writer_set_level
