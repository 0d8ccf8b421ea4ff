/* evdev.c - finds the kernel's input devices, and reads their keys. */
#include "drivers/kernel/evdev.h"

#include <errno.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "drivers/kernel/sysfs.h"

#define NAME_SIZE 256

/* The value of a key's event. A press is 1, and a repeat 2. */
#define RELEASED 0

/* Asks sysfs, so that other people's keyboards need not be opened. */
static bool has_name(const char *path, const void *wanted)
{
	char name[NAME_SIZE];

	return strncmp(sysfs_last_name(path), "event", strlen("event")) == 0 &&
	       strcmp(sysfs_read(path, "device/name", name, sizeof(name)), wanted) == 0;
}

bool evdev_find(const char *name, char path[PATH_MAX])
{
	char entry[SYSFS_PATH_SIZE];

	return sysfs_find(entry, "/sys/class/input", has_name, name) &&
	       snprintf(path, PATH_MAX, EVDEV_NODES "/%s", sysfs_last_name(entry)) > 0;
}

int evdev_read_presses(int fd, unsigned codes[EVDEV_BATCH])
{
	struct input_event events[EVDEV_BATCH];
	ssize_t length = read(fd, events, sizeof(events));
	int count = 0;

	if (length == 0)
		return -ENODEV;
	if (length < 0)
		return errno == EAGAIN ? 0 : -errno;
	for (size_t i = 0; i < (size_t)length / sizeof(events[0]); i++)
		if (events[i].type == EV_KEY && events[i].value != RELEASED)
			codes[count++] = events[i].code;
	return count;
}

const char *evdev_standard_name(unsigned code)
{
	static const char *const names[] = {
		[KEY_ESC] = "Escape",  [KEY_ENTER] = "Enter", [KEY_KPENTER] = "Enter",
		[KEY_UP] = "Up",       [KEY_DOWN] = "Down",   [KEY_LEFT] = "Left",
		[KEY_RIGHT] = "Right",
	};

	return code < ARRAY_SIZE(names) ? names[code] : NULL;
}
