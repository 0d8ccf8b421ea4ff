/* reading.c - what the built-in sources share. */
#include "clients/glyphkiosk/reading.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/encoding.h"

enum value_state reading_fail(struct reading *reading, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reading->problem, sizeof(reading->problem), format, arguments);
	va_end(arguments);
	return VALUE_FAILED;
}

/* Returns the length or a negative errno. Does not wait for a pipe or a terminal. */
static ssize_t read_start(const char *path, char *buffer, size_t size)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	ssize_t length;

	if (fd < 0)
		return -errno;
	length = read(fd, buffer, size);
	if (length < 0)
		length = -errno;
	close(fd);
	return length;
}

static bool load(struct reading *reading, const char *path)
{
	ssize_t length = read_start(path, reading->text, sizeof(reading->text) - 1);

	if (length < 0) {
		reading_fail(reading, "cannot read %s: %s", path, strerror((int)-length));
		return false;
	}
	if (length == sizeof(reading->text) - 1)
		length = (ssize_t)encoding_whole_length(reading->text, (size_t)length);
	reading->text[length] = '\0';
	return true;
}

bool reading_load(struct reading *reading, const char *path_format, ...)
{
	char path[PATH_MAX];
	size_t used;
	va_list arguments;

	snprintf(path, sizeof(path), "%s", reading->root);
	used = strlen(path);
	va_start(arguments, path_format);
	vsnprintf(path + used, sizeof(path) - used, path_format, arguments);
	va_end(arguments);
	return load(reading, path);
}

enum value_state reading_set_usage(struct reading *reading, double used, double free, double total)
{
	if (reading->aspect == ASPECT_USED)
		reading->number = used;
	else if (reading->aspect == ASPECT_FREE)
		reading->number = free;
	else if (reading->aspect == ASPECT_TOTAL)
		reading->number = total;
	else
		reading->number = used > 0 ? 100 * used / (used + free) : 0;
	return VALUE_KNOWN;
}

enum value_state read_file(struct reading *reading)
{
	return load(reading, reading->argument) ? VALUE_KNOWN : VALUE_FAILED;
}
