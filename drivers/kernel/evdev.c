/* evdev.c - finds the kernel's input devices, and reads their keys. */
#include "drivers/kernel/evdev.h"

#include <dirent.h>
#include <errno.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/macros.h"

#define CLASS	  "/sys/class/input"
#define NAME_SIZE 256

/* The value of a key's event. A press is 1, and a repeat 2. */
#define RELEASED 0

static int is_event_node(const struct dirent *entry)
{
	return strncmp(entry->d_name, "event", strlen("event")) == 0;
}

/* Asks sysfs, so that other people's keyboards need not be opened. */
static bool has_name(const char *node, const char *wanted)
{
	char path[PATH_MAX];
	char name[NAME_SIZE];
	FILE *file;
	bool was_read;

	snprintf(path, sizeof(path), CLASS "/%s/device/name", node);
	file = fopen(path, "re");
	if (!file)
		return false;
	was_read = fgets(name, sizeof(name), file);
	fclose(file);
	if (!was_read)
		return false;
	name[strcspn(name, "\n")] = '\0';
	return strcmp(name, wanted) == 0;
}

bool evdev_find(const char *name, char path[PATH_MAX])
{
	struct dirent **nodes = NULL;
	int count = scandir(CLASS, &nodes, is_event_node, versionsort);
	bool found = false;

	for (int i = 0; i < count; i++) {
		if (!found && has_name(nodes[i]->d_name, name)) {
			snprintf(path, PATH_MAX, EVDEV_NODES "/%s", nodes[i]->d_name);
			found = true;
		}
		free(nodes[i]);
	}
	free(nodes);
	return found;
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
