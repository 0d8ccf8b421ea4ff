/* sysfs.h - reads and writes the attributes of a device's folder in /sys. */
#pragma once

#include <stdbool.h>

#include "drivers/kernel/fault.h"

#define SYSFS_PATH_SIZE 512

/* An attribute to be written. Starts zeroed. */
struct sysfs_attribute {
	char path[SYSFS_PATH_SIZE];
	bool is_open;
	int fd;
};

/* Writes "folder/name". A path that is too long becomes empty, and so fails to open. */
void sysfs_join(char path[SYSFS_PATH_SIZE], const char *folder, const char *name);

/* The last part of a path. Unlike basename(), it is the same in every C library. */
const char *sysfs_last_name(const char *path);

/* Finds the folder's first entry whose path matches. */
bool sysfs_find(char path[SYSFS_PATH_SIZE], const char *folder,
		bool (*matches)(const char *path, const void *wanted), const void *wanted);

/* Reads the first line. An attribute that cannot be read is empty. Returns `text`. */
char *sysfs_read(const char *folder, const char *name, char *text, size_t size);

/* Returns -1 if the attribute cannot be read. */
int sysfs_read_number(const char *folder, const char *name);

/* Lists the folder's entries for a message, with commas between, or "none". Returns `text`. */
char *sysfs_list(const char *folder, char *text, size_t size);

/*
 * The next two return 0, or a negative errno after filling in the fault. Both
 * open the path anew, since the device may have been replaced. If that is
 * refused, they keep a descriptor from before privileges were dropped.
 */

int sysfs_open(struct sysfs_attribute *attribute, const char *folder, const char *name,
	       struct fault *fault);

/* Writes one line, after sysfs_open(). */
int sysfs_write(struct sysfs_attribute *attribute, struct fault *fault, const char *format, ...)
	PRINTF_LIKE(3, 4);

void sysfs_close(struct sysfs_attribute *attribute);
