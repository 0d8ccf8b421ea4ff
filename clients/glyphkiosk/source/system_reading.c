/* system_reading.c - what the built-in sources share. */
#include "clients/glyphkiosk/source/system_reading.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text/encoding.h"

enum kiosk_value_state reading_fail(struct system_reading *reading, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reading->problem, sizeof(reading->problem), format, arguments);
	va_end(arguments);
	return VALUE_FAILED;
}

bool reading_load(struct system_reading *reading, const char *path_format, ...)
{
	const ssize_t room = sizeof(reading->text) - 1;
	char path[PATH_MAX];
	va_list arguments;
	ssize_t length;
	int fd;

	snprintf(path, sizeof(path), "%s", reading->root);
	va_start(arguments, path_format);
	vsnprintf(path + strlen(path), sizeof(path) - strlen(path), path_format, arguments);
	va_end(arguments);
	fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	length = fd < 0 ? -1 : read(fd, reading->text, (size_t)room);
	if (length == room)
		length = (ssize_t)encoding_whole_length(reading->text, (size_t)room);
	if (length >= 0)
		reading->text[length] = '\0';
	else
		reading_fail(reading, "cannot read %s: %s", path, strerror(errno));
	if (fd >= 0)
		close(fd);
	return length >= 0;
}

void reading_add_number(struct system_reading *reading, const char *name, double number)
{
	field_set_number(field_add(&reading->fields, reading->target, name), number);
}

enum kiosk_value_state reading_set_number(struct system_reading *reading, double number)
{
	reading_add_number(reading, "", number);
	return VALUE_KNOWN;
}

enum kiosk_value_state reading_set_usage(struct system_reading *reading, double used, double free,
					 double total)
{
	reading_add_number(reading, "used", used);
	reading_add_number(reading, "free", free);
	reading_add_number(reading, "total", total);
	return reading_set_number(reading, used > 0 ? 100 * used / (used + free) : 0);
}
