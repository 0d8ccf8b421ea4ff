/* ppdev.c - the output pins of a PC's parallel port, through /dev/parportN. */
#include "drivers/kernel/ppdev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/ppdev.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "base/os/clock.h"
#include "drivers/kernel/sysfs.h"

/* Older versions of glibc lack the name that sigevent(7) gives this member. */
#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid
#endif

#define MAX_PORTS 16 /* the kernel's limit */

#define INVERTED_PINS (PPDEV_PIN_1 | PPDEV_PIN_14 | PPDEV_PIN_17)
#define CONTROL_SHIFT 8

#define PINS_RAISED_BY_CLAIM (PPDEV_PIN_1 | PPDEV_PIN_14 | PPDEV_PIN_16)

/* Short, since the port's owner is held up too while a claim waits. */
#define CLAIM_TIMEOUT (20 * MILLISECOND)

/* Whether a line of the file has the address after a prefix. */
static bool lists_address(const char *path, const char *prefix, unsigned address)
{
	FILE *file = fopen(path, "re");
	size_t length = strlen(prefix);
	bool found = false;
	char line[128];

	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file))
		found = strncmp(line, prefix, length) == 0 &&
			strtoull(line + length, NULL, 0) == address;
	fclose(file);
	return found;
}

/* Exact, but hidden from a service with ProcSubset=pid. */
static bool proc_has_port(const char *sysfs, int port, unsigned address)
{
	char path[SYSFS_PATH_SIZE];

	snprintf(path, sizeof(path), "/proc/sys/dev/parport/parport%d/base-addr", port);
	return lists_address(path, "", address);
}

/* The port may be declared by the firmware, on a PCI card, or found by probing. */
static bool sysfs_has_port(const char *sysfs, int port, unsigned address)
{
	char path[SYSFS_PATH_SIZE];

	snprintf(path, sizeof(path), "%s/class/ppdev/parport%d/device/resources", sysfs, port);
	if (lists_address(path, "io ", address))
		return true;
	snprintf(path, sizeof(path), "%s/class/ppdev/parport%d/device/resource", sysfs, port);
	if (lists_address(path, "", address))
		return true;
	snprintf(path, sizeof(path), "%s/devices/platform/parport_pc.%u/ppdev/parport%d", sysfs,
		 address, port);
	return access(path, F_OK) == 0;
}

/* Returns how many ports match, and the path of one. */
static int count_ports(bool (*matches)(const char *, int, unsigned), const char *sysfs,
		       unsigned address, char path[PPDEV_PATH_SIZE])
{
	int count = 0;

	for (int port = 0; port < MAX_PORTS; port++) {
		if (matches(sysfs, port, address)) {
			snprintf(path, PPDEV_PATH_SIZE, PPDEV_PREFIX "%d", port);
			count++;
		}
	}
	return count;
}

int ppdev_find(const char *sysfs, unsigned address, char path[PPDEV_PATH_SIZE], struct fault *fault)
{
	int count = count_ports(proc_has_port, sysfs, address, path);

	if (!count)
		count = count_ports(sysfs_has_port, sysfs, address, path);
	if (!count)
		return fault_set(fault, -ENOENT,
				 "no parallel port is at %#x; run modprobe -a parport_pc ppdev, "
				 "and check Port against /proc/ioports",
				 address);
	if (count > 1)
		return fault_set(fault, -ENOTUNIQ,
				 "the card at %#x has several parallel ports; name one, as in "
				 "Device=%s",
				 address, path);
	return 0;
}

static int claim_and_lower(int fd, unsigned pins)
{
	if (ioctl(fd, PPCLAIM) < 0)
		return -errno;
	return ppdev_set(fd, PINS_RAISED_BY_CLAIM & ~pins, pins & PINS_RAISED_BY_CLAIM);
}

static void ignore_signal(int number)
{
}

/* A shared claim waits for the port's owner, even with O_NONBLOCK, until a signal comes. */
static int claim_shared(int fd, unsigned lowered)
{
	const struct sigaction action = { .sa_handler = ignore_signal };
	/* It repeats, in case the first signal comes before the call. */
	const struct itimerspec period = { { 0, CLAIM_TIMEOUT }, { 0, CLAIM_TIMEOUT } };
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN };
	sigset_t wanted, before;
	timer_t timer;
	int error;

	event.sigev_notify_thread_id = (pid_t)syscall(SYS_gettid);
	if (sigaction(SIGRTMIN, &action, NULL) < 0 ||
	    timer_create(CLOCK_MONOTONIC, &event, &timer) < 0)
		return -errno;
	sigemptyset(&wanted);
	sigaddset(&wanted, SIGRTMIN);
	pthread_sigmask(SIG_UNBLOCK, &wanted, &before);
	timer_settime(timer, 0, &period, NULL);
	error = claim_and_lower(fd, lowered);
	timer_delete(timer);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return error;
}

static int claim_exclusive(int fd, unsigned lowered)
{
	return ioctl(fd, PPEXCL) < 0 ? -errno : claim_and_lower(fd, lowered);
}

static int open_and_claim(const char *path, unsigned lowered,
			  int (*claim)(int fd, unsigned lowered), struct fault *fault)
{
	int fd = open(path, O_RDWR | O_CLOEXEC);
	int error;

	if (fd < 0)
		return fault_of_open(fault, -errno, path,
				     "run modprobe -a parport_pc ppdev, and check Device");
	error = claim(fd, lowered);
	if (!error)
		return fd;
	close(fd);
	if (error == -ENXIO || error == -EINTR)
		return fault_of_busy(fault, path, "port");
	return fault_set(fault, error, "%s: cannot be claimed (%s); check Device", path,
			 strerror(-error));
}

/* Even an idle printer driver defeats an exclusive claim, and PPEXCL cannot be undone. */
int ppdev_open(const char *path, unsigned lowered, struct fault *fault)
{
	int fd = open_and_claim(path, lowered, claim_exclusive, fault);

	return fd == -EBUSY ? open_and_claim(path, lowered, claim_shared, fault) : fd;
}

int ppdev_get(int fd, unsigned *high)
{
	int is_input = false;
	uint8_t data, control;

	if (ioctl(fd, PPDATADIR, &is_input) < 0 || ioctl(fd, PPRDATA, &data) < 0 ||
	    ioctl(fd, PPRCONTROL, &control) < 0)
		return -errno;
	*high = (data | (control << CONTROL_SHIFT & PPDEV_CONTROL_PINS)) ^ INVERTED_PINS;
	return 0;
}

int ppdev_set(int fd, unsigned high, unsigned changed)
{
	uint8_t data = (uint8_t)high;
	uint8_t control = (uint8_t)((high ^ INVERTED_PINS) >> CONTROL_SHIFT);

	if ((changed & PPDEV_DATA_PINS) && ioctl(fd, PPWDATA, &data) < 0)
		return -errno;
	if ((changed & PPDEV_CONTROL_PINS) && ioctl(fd, PPWCONTROL, &control) < 0)
		return -errno;
	return 0;
}

void ppdev_close(int fd)
{
	close(fd);
}
