/* sysfs.c - reads and writes the attributes of a device's folder in /sys. */
#include "drivers/kernel/sysfs.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text/number.h"

#define VALUE_SIZE 128

void sysfs_join(char path[SYSFS_PATH_SIZE], const char *folder, const char *name)
{
	if (snprintf(path, SYSFS_PATH_SIZE, "%s/%s", folder, name) >= SYSFS_PATH_SIZE)
		path[0] = '\0';
}

char *sysfs_read(const char *folder, const char *name, char *text, size_t size)
{
	char path[SYSFS_PATH_SIZE];
	FILE *file;

	sysfs_join(path, folder, name);
	file = fopen(path, "re");
	if (!file || !fgets(text, (int)size, file))
		text[0] = '\0';
	if (file)
		fclose(file);
	text[strcspn(text, "\n")] = '\0';
	return text;
}

int sysfs_read_number(const char *folder, const char *name)
{
	char text[VALUE_SIZE];

	return *sysfs_read(folder, name, text, sizeof(text)) ? number_loose(text) : -1;
}

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

const char *sysfs_last_name(const char *path)
{
	return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

bool sysfs_find(char path[SYSFS_PATH_SIZE], const char *folder,
		bool (*matches)(const char *path, const void *wanted), const void *wanted)
{
	struct dirent **entries = NULL;
	int count = scandir(folder, &entries, is_visible, versionsort);
	bool found = false;

	for (int i = 0; i < count; i++) {
		if (!found)
			sysfs_join(path, folder, entries[i]->d_name);
		found = found || matches(path, wanted);
		free(entries[i]);
	}
	free(entries);
	return found;
}

char *sysfs_list(const char *folder, char *text, size_t size)
{
	struct dirent **entries = NULL;
	int count = scandir(folder, &entries, is_visible, alphasort);
	size_t used = 0;

	snprintf(text, size, "none");
	for (int i = 0; i < count; i++) {
		if (used < size)
			used += (size_t)snprintf(text + used, size - used, "%s%s", i ? ", " : "",
						 entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return text;
}

static int reopen(struct sysfs_attribute *attribute, int flags, struct fault *fault)
{
	int fd = open(attribute->path, O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK | flags);
	int error = fd < 0 ? -errno : 0;

	if (error == -EACCES && attribute->is_open)
		return 0;
	sysfs_close(attribute);
	if (error == -EROFS)
		return fault_set(
			fault, error,
			"%s is read-only; a systemd unit needs ReadWritePaths=/sys/devices, "
			"and a container a writable /sys",
			attribute->path);
	if (error)
		return fault_of_open(fault, error, attribute->path,
				     "check that the device's kernel driver is loaded");
	attribute->fd = fd;
	attribute->is_open = true;
	return 0;
}

int sysfs_open(struct sysfs_attribute *attribute, const char *folder, const char *name,
	       struct fault *fault)
{
	sysfs_join(attribute->path, folder, name);
	return reopen(attribute, 0, fault);
}

int sysfs_write(struct sysfs_attribute *attribute, struct fault *fault, const char *format, ...)
{
	char line[VALUE_SIZE + 1];
	va_list arguments;
	size_t length;
	int error = reopen(attribute, O_TRUNC, fault);

	if (error)
		return error;
	va_start(arguments, format);
	vsnprintf(line, VALUE_SIZE, format, arguments);
	va_end(arguments);
	length = strlen(line);
	line[length] = '\n';
	if (write(attribute->fd, line, length + 1) >= 0)
		return 0;
	error = errno;
	return fault_set(fault, -error, "%s: the kernel refused \"%.*s\" (%s); see dmesg",
			 attribute->path, (int)length, line, strerror(error));
}

void sysfs_close(struct sysfs_attribute *attribute)
{
	if (attribute->is_open)
		close(attribute->fd);
	attribute->is_open = false;
}
