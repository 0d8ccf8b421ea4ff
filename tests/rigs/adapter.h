/*
 * adapter.h - a serial adapter, an LCD2USB or a parallel port, in front of a rig's panel.
 *
 * It is a second shared file in the rig's folder, under the rig's lock. adapterctl
 * makes it and plays the serial line, and adapter_preload.so plays the other two.
 */
#pragma once

#include "drivers/sim/icp.h"
#include "drivers/sim/lcd2usb.h"
#include "drivers/sim/mtxorb.h"
#include "drivers/sim/parport.h"
#include "drivers/sim/serial.h"
#include "tests/rigs/rig.h"

#define ADAPTER_PORT_ADDRESS 0x378

/* Who else has the parallel port. */
enum adapter_rival {
	RIVAL_NONE,
	RIVAL_IDLE_PRINTER,
	RIVAL_EXCLUSIVE,
	RIVAL_SHARED,
};

struct adapter {
	int open_error; /* the errno with which opening its device fails, or 0 */
	int rival;	/* enum adapter_rival */
	int baud;	/* bytes that are sent at another rate are lost */

	struct sim_serial serial;
	struct sim_lcd2usb lcd2usb;
	struct sim_parport parport;
	struct sim_mtxorb mtxorb;
	struct sim_icp icp;

	unsigned transfers;	/* bytes on the line, USB requests, or writes to the port */
	nsec_t began_at;	/* the start of the first transfer since this was set to 0 */
	nsec_t first_change_at; /* of DDRAM, since then */
};

/* Maps it, making it first if `create` is set. Returns NULL with errno set. */
struct adapter *adapter_map(const char *folder, bool create);

/* The panel behind it. */
struct sim_module *adapter_module(struct rig *rig);

/* Counts a transfer, and moves the rig's clock on to its end. */
void adapter_note_transfer(struct adapter *adapter, struct rig *rig, nsec_t start, nsec_t end);
