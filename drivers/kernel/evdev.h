/*
 * evdev.h - the kernel's input devices.
 *
 * This also keeps out <linux/input.h>, whose KEY_LIST would silently replace the schema's.
 */
#pragma once

#include <limits.h>
#include <stdbool.h>

#define EVDEV_NODES    "/dev/input"
#define EVDEV_MAX_CODE 767
#define EVDEV_BATCH    16

/* Gives the first node of that name, which for a keyboard has the ordinary keys. */
bool evdev_find(const char *name, char path[PATH_MAX]);

/*
 * Reads once from a non-blocking node, and keeps the codes of presses and
 * repeats. Returns their number, or a negative errno if the device has gone.
 */
int evdev_read_presses(int fd, unsigned codes[EVDEV_BATCH]);

/* The name of Escape, Enter or an arrow key; else NULL. */
const char *evdev_standard_name(unsigned code);
