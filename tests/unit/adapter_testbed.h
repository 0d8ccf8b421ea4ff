/*
 * adapter_testbed.h - a testbed whose panel is behind a serial adapter, an LCD2USB or a parallel
 * port.
 *
 * At link time it stands in for drivers/kernel/tty.h, usb.h and ppdev.h.
 */
#pragma once

#include "drivers/sim/icp.h"
#include "drivers/sim/lcd2usb.h"
#include "drivers/sim/mtxorb.h"
#include "drivers/sim/parport.h"
#include "drivers/sim/serial.h"
#include "tests/unit/testbed.h"

/* The adapter of the latest testbed. */
extern struct test_adapter {
	struct sim_serial serial;
	struct sim_lcd2usb lcd2usb;
	struct sim_parport parport;
	struct sim_mtxorb mtxorb;
	struct sim_icp icp;
	struct driver *driver; /* of those last two; else NULL */
	struct ini *file;

	unsigned transfers; /* bytes on the line, USB requests, or writes to the port */
	nsec_t busy_time;   /* of the link, in all */
	unsigned opens;	    /* tries at opening its device */
	nsec_t first_character_at,
		last_character_at; /* on a serial line; a test resets the first */

	/* For tests to set: */
	bool is_mute;	    /* it sends nothing, or refuses each USB request that reads */
	bool is_stalled;    /* the kernel takes bytes, and never sends them; USB times out */
	unsigned lost_byte; /* the value of `transfers` after a byte that does not arrive; or 0 */
	/* An EZIO's status, or an ICP's mask of keys, is this from one time to the other. */
	uint8_t key_status;
	nsec_t pressed_at, released_at;
} adapter;

/* Makes the adapter of a ConnectionType and a panel for it, which has not started yet. */
struct testbed *adapter_testbed_new(const char *type, int cols, int rows, const char *keys);

/* The same for the driver of a Matrix Orbital, of that model, or of an ICP. */
struct testbed *serial_testbed_new(const struct driver_ops *ops, enum sim_mtxorb_model model,
				   int cols, int rows, const char *keys);
void serial_testbed_free(struct testbed *ended);

/* Restarts the adapter and its panel, as power does. */
void adapter_power_on(void);

/* Has a serial adapter send bytes. */
void adapter_send(const char *bytes, size_t length);
