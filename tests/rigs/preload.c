/*
 * preload.c - puts the rig under a program's system calls, through LD_PRELOAD.
 *
 * GLYPHD_RIG names the rig's folder. Paths of I2C, GPIO and input devices, and
 * of their entries in sysfs, are looked up under that folder instead of the root,
 * so the program can reach no real hardware. There, an I2C or GPIO device is a link
 * to /dev/null, whose descriptor is then served by i2c_dev.c or gpio_dev.c.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "tests/rigs/devices.h"
#include "tests/rigs/hook.h"

#define MAX_FILES 4096

#define I2C_PREFIX  "/dev/i2c-"
#define CHIP_PREFIX "/dev/gpiochip"

static const char *const redirected[] = {
	I2C_PREFIX,	 CHIP_PREFIX,	    "/dev/input",      "/sys/bus/i2c",
	"/sys/bus/gpio", "/sys/class/i2c-", "/sys/class/gpio", "/sys/class/input",
};

static const char *folder;
static struct rig *rig;
static struct rig_file files[MAX_FILES];

/* At once, while the program still has the privilege to. */
__attribute__((constructor)) static void attach(void)
{
	folder = getenv("GLYPHD_RIG");
	rig = folder ? rig_map(folder, false) : NULL;
	if (!rig) {
		fputs("preload.so: GLYPHD_RIG must name the folder of a rig\n", stderr);
		abort();
	}
}

const char *preload_folder(void)
{
	return folder;
}

struct rig_file *preload_file(int fd)
{
	return fd >= 0 && fd < MAX_FILES ? &files[fd] : NULL;
}

static enum rig_file_kind kind_of(int fd)
{
	return preload_file(fd) ? files[fd].kind : FILE_ORDINARY;
}

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Returns the path itself, or its place in the rig, written to `buffer`. */
static const char *redirect(const char *path, char buffer[PATH_MAX])
{
	for (size_t i = 0; i < ARRAY_SIZE(redirected); i++) {
		if (starts_with(path, redirected[i])) {
			snprintf(buffer, PATH_MAX, "%s%s", folder, path);
			return buffer;
		}
	}
	return path;
}

static void enter_kernel(void)
{
	rig_lock(rig);
	rig_advance(rig, clock_now());
}

/* Waits until the bus is done, and gives the result as a system call would. */
static ssize_t leave_kernel(ssize_t result)
{
	nsec_t done = rig->time - rig->skipped;
	struct clock *clock = clock_system();

	rig_unlock(rig);
	if (done > clock_now())
		clock->sleep_until(clock, done);
	if (result >= 0)
		return result;
	errno = (int)-result;
	return -1;
}

/* Descriptors */

HOOK(int, close, int fd)
{
	if (kind_of(fd) != FILE_ORDINARY)
		files[fd].kind = FILE_ORDINARY;
	return NEXT(close)(fd);
}

static int adopt_device(int fd, const char *path)
{
	int error = preload_file(fd) ? rig->settings.open_error : EMFILE;

	if (error) {
		hook_close(fd);
		errno = error;
		return -1;
	}
	if (starts_with(path, I2C_PREFIX))
		files[fd] = (struct rig_file){ .kind = FILE_I2C };
	else
		files[fd] = (struct rig_file){ FILE_CHIP,
					       strtoul(path + strlen(CHIP_PREFIX), NULL, 10) };
	return fd;
}

HOOK(int, open64, const char *path, int flags, ...)
{
	char buffer[PATH_MAX];
	mode_t mode = 0;
	va_list rest;
	int fd;

	va_start(rest, flags);
	if ((flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE)
		mode = va_arg(rest, mode_t);
	va_end(rest);

	fd = NEXT(open64)(redirect(path, buffer), flags, mode);
	if (fd >= 0 && (starts_with(path, I2C_PREFIX) || starts_with(path, CHIP_PREFIX)))
		return adopt_device(fd, path);
	return fd;
}

/* The same call under its other names: without large files, and fortified. */
ALIAS(open, open64);
ALIAS(__open_2, open64);
ALIAS(__open64_2, open64);

HOOK(ssize_t, read, int fd, void *bytes, size_t length)
{
	if (kind_of(fd) != FILE_I2C)
		return NEXT(read)(fd, bytes, length);
	enter_kernel();
	return leave_kernel(i2c_dev_transfer(rig, &files[fd], true, bytes, length));
}

HOOK(ssize_t, __read_chk, int fd, void *bytes, size_t length, size_t room)
{
	if (length > room)
		abort();
	return hook_read(fd, bytes, length);
}

HOOK(ssize_t, write, int fd, void *bytes, size_t length)
{
	if (kind_of(fd) != FILE_I2C)
		return NEXT(write)(fd, bytes, length);
	for (enter_kernel(); rig->settings.hangs; enter_kernel()) {
		rig_unlock(rig);
		clock_system()->sleep_until(clock_system(), clock_now() + 50 * MILLISECOND);
	}
	return leave_kernel(i2c_dev_transfer(rig, &files[fd], false, bytes, length));
}

HOOK(int, ioctl, int fd, unsigned long command, ...)
{
	static int (*const handlers[])(struct rig *, struct rig_file *, unsigned long, void *) = {
		[FILE_I2C] = i2c_dev_ioctl,
		[FILE_CHIP] = gpio_chip_ioctl,
		[FILE_REQUEST] = gpio_request_ioctl,
	};
	void *argument;
	va_list rest;

	va_start(rest, command);
	argument = va_arg(rest, void *);
	va_end(rest);

	if (kind_of(fd) == FILE_ORDINARY)
		return NEXT(ioctl)(fd, command, argument);
	/* The kernel ignores the upper half, which libgpiod 2 fills with a sign. */
	command = (unsigned)command;
	enter_kernel();
	return (int)leave_kernel(handlers[kind_of(fd)](rig, &files[fd], command, argument));
}

/* Paths */

#define PATH_HOOK(result, name, second_type)                                                       \
	HOOK(result, name, const char *path, second_type second)                                   \
	{                                                                                          \
		char buffer[PATH_MAX];                                                             \
		return NEXT(name)(redirect(path, buffer), second);                                 \
	}

PATH_HOOK(int, access, int)
PATH_HOOK(FILE *, fopen, const char *)
PATH_HOOK(FILE *, fopen64, const char *)
PATH_HOOK(int, stat, void *)
PATH_HOOK(int, stat64, void *)

HOOK(DIR *, opendir, const char *path)
{
	char buffer[PATH_MAX];

	return NEXT(opendir)(redirect(path, buffer));
}

HOOK(int, scandir, const char *path, void *entries, void *filter, void *compare)
{
	char buffer[PATH_MAX];

	return NEXT(scandir)(redirect(path, buffer), entries, filter, compare);
}

HOOK(int, scandir64, const char *path, void *entries, void *filter, void *compare)
{
	char buffer[PATH_MAX];

	return NEXT(scandir64)(redirect(path, buffer), entries, filter, compare);
}

HOOK(int, inotify_add_watch, int fd, const char *path, uint32_t events)
{
	char buffer[PATH_MAX];

	return NEXT(inotify_add_watch)(fd, redirect(path, buffer), events);
}

/* libgpiod must find a character device, and not the link to one. */
HOOK(int, lstat, const char *path, void *status)
{
	return starts_with(path, CHIP_PREFIX) ? hook_stat(path, status) : NEXT(lstat)(path, status);
}

HOOK(int, lstat64, const char *path, void *status)
{
	return starts_with(path, CHIP_PREFIX) ? hook_stat64(path, status)
					      : NEXT(lstat64)(path, status);
}

/* libgpiod 2 asks which subsystem that device, /dev/null, belongs to. */
HOOK(char *, realpath, const char *path, char *resolved)
{
	if (!resolved && strcmp(path, "/sys/dev/char/1:3/subsystem") == 0)
		return strdup("/sys/bus/gpio");
	return NEXT(realpath)(path, resolved);
}
