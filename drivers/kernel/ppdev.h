/*
 * ppdev.h - the output pins of a PC's parallel port, through /dev/parportN.
 *
 * A set of pins is a mask of enum ppdev_pin. Levels are those at the connector,
 * whichever pins the port inverts.
 */
#pragma once

#include "drivers/kernel/fault.h"

#define PPDEV_PREFIX	"/dev/parport"
#define PPDEV_PATH_SIZE 32

/* Pins 2 to 9 are the data register's bits, and the other four the control register's. */
enum ppdev_pin {
	PPDEV_PIN_6 = 0x010,
	PPDEV_PIN_7 = 0x020,
	PPDEV_PIN_8 = 0x040,
	PPDEV_PIN_9 = 0x080,
	PPDEV_DATA_PINS = 0x0ff,
	PPDEV_PIN_1 = 0x100,
	PPDEV_PIN_14 = 0x200,
	PPDEV_PIN_16 = 0x400,
	PPDEV_PIN_17 = 0x800,
	PPDEV_CONTROL_PINS = 0xf00,
};

/*
 * Finds the device of the port at an I/O address. Returns 0, or a negative
 * errno after filling in the fault.
 */
int ppdev_find(const char *sysfs, unsigned address, char path[PPDEV_PATH_SIZE],
	       struct fault *fault);

/*
 * Opens the port and claims it. That raises pins 1, 14 and 16, and the very next system call
 * brings down those in `lowered`. Returns a descriptor, or a negative errno after filling in the
 * fault.
 */
int ppdev_open(const char *path, unsigned lowered, struct fault *fault);

/* These return 0 or a negative errno. */

/* Makes the data pins outputs, and reads which pins are high. */
int ppdev_get(int fd, unsigned *high);

/* Writes each register that has a pin in `changed`, data first. */
int ppdev_set(int fd, unsigned high, unsigned changed);

/* Leaves the pins as they are. */
void ppdev_close(int fd);
