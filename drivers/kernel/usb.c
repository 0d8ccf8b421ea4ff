/*
 * usb.c - vendor requests to a USB device, through libusb.
 *
 * The library is loaded at first use: linked in, it and libudev would cost every
 * daemon 28 KiB of private memory. The device is found in sysfs and handed to it,
 * since its own discovery needs a thread and a netlink socket, which the service
 * is denied, and does not tell which node was refused.
 */
#include "drivers/kernel/usb.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libusb.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/os/library.h"
#include "drivers/kernel/sysfs.h"

#define LIBRARY	       "libusb-1.0.so.0"
#define DEBIAN_PACKAGE "libusb-1.0-0"
#define TIMEOUT_MS     1000

struct usb_device {
	int fd;
	libusb_context *context;
	libusb_device_handle *handle;
};

static struct {
	__typeof__(libusb_set_option) *set_option;
	__typeof__(libusb_init) *init;
	__typeof__(libusb_exit) *exit;
	__typeof__(libusb_wrap_sys_device) *wrap_sys_device;
	__typeof__(libusb_close) *close;
	__typeof__(libusb_control_transfer) *control_transfer;
	bool is_loaded;
} libusb;

static void load_library(void)
{
	const struct library_function functions[] = {
		LIBRARY_FUNCTION(libusb.set_option, libusb_set_option),
		LIBRARY_FUNCTION(libusb.init, libusb_init),
		LIBRARY_FUNCTION(libusb.exit, libusb_exit),
		LIBRARY_FUNCTION(libusb.wrap_sys_device, libusb_wrap_sys_device),
		LIBRARY_FUNCTION(libusb.close, libusb_close),
		LIBRARY_FUNCTION(libusb.control_transfer, libusb_control_transfer),
		{ NULL },
	};

	libusb.is_loaded = !library_load(LIBRARY, DEBIAN_PACKAGE, functions) &&
			   libusb.set_option(NULL, LIBUSB_OPTION_NO_DEVICE_DISCOVERY) == 0;
}

static int to_errno(int result)
{
	switch (result) {
	case LIBUSB_ERROR_NO_DEVICE:
		return -ENODEV;
	case LIBUSB_ERROR_TIMEOUT:
		return -ETIMEDOUT;
	case LIBUSB_ERROR_PIPE:
		return -EPIPE;
	case LIBUSB_ERROR_NO_MEM:
		return -ENOMEM;
	default:
		return result < 0 ? -EIO : 0;
	}
}

/* Takes over the descriptor, whatever the outcome. */
static int wrap(int fd, struct usb_device **result)
{
	struct usb_device *device = calloc(1, sizeof(*device));
	int error;

	if (!device) {
		close(fd);
		return -ENOMEM;
	}
	device->fd = fd;
	error = to_errno(libusb.init(&device->context));
	if (!error)
		error = to_errno(libusb.wrap_sys_device(device->context, fd, &device->handle));
	if (error)
		usb_close(device);
	else
		*result = device;
	return error;
}

static int open_node(const char *path, const struct usb_id *id, struct usb_device **device,
		     struct fault *fault)
{
	int fd = open(path, O_RDWR | O_CLOEXEC);
	int error;

	if (fd < 0)
		return fault_of_open(fault, -errno, path, "check that /dev has the USB devices");
	if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
		close(fd);
		return fault_of_busy(fault, path, id->name);
	}
	error = wrap(fd, device);
	if (error)
		fault_set(fault, error, "%s: libusb cannot open the %s (%s); plug it in again",
			  path, id->name, strerror(-error));
	return error;
}

static bool has_id(const char *folder, const char *attribute, uint16_t id)
{
	char text[16];

	return strtol(sysfs_read(folder, attribute, text, sizeof(text)), NULL, 16) == id;
}

static int open_first(const char *folder, const struct usb_id *id, struct usb_device **device,
		      struct fault *fault)
{
	struct dirent **entries = NULL;
	int count = scandir(folder, &entries, NULL, alphasort);
	int error = fault_set(fault, -ENODEV,
			      "no %s (USB %04x:%04x) is connected; plug it in, and look for it "
			      "with lsusb",
			      id->name, id->vendor, id->product);

	for (int i = 0; i < count; i++) {
		char entry[SYSFS_PATH_SIZE], path[64];

		sysfs_join(entry, folder, entries[i]->d_name);
		if (error && has_id(entry, "idVendor", id->vendor) &&
		    has_id(entry, "idProduct", id->product)) {
			snprintf(path, sizeof(path), "/dev/bus/usb/%03d/%03d",
				 sysfs_read_number(entry, "busnum"),
				 sysfs_read_number(entry, "devnum"));
			error = open_node(path, id, device, fault);
		}
		free(entries[i]);
	}
	free(entries);
	return error;
}

int usb_open(const char *sysfs, const struct usb_id *id, struct usb_device **device,
	     struct fault *fault)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	char folder[SYSFS_PATH_SIZE];

	pthread_once(&once, load_library);
	if (!libusb.is_loaded)
		return fault_set(fault, -ELIBACC,
				 "the %s needs " LIBRARY ", version 1.0.25 or later; install "
				 "the package " DEBIAN_PACKAGE ", and restart",
				 id->name);
	sysfs_join(folder, sysfs, "bus/usb/devices");
	return open_first(folder, id, device, fault);
}

int usb_send(struct usb_device *device, uint8_t request, uint16_t value, uint16_t index)
{
	return to_errno(libusb.control_transfer(device->handle,
						LIBUSB_REQUEST_TYPE_VENDOR | LIBUSB_ENDPOINT_OUT,
						request, value, index, NULL, 0, TIMEOUT_MS));
}

int usb_receive(struct usb_device *device, uint8_t request, uint8_t *reply, uint16_t length)
{
	int result = libusb.control_transfer(device->handle,
					     LIBUSB_REQUEST_TYPE_VENDOR | LIBUSB_ENDPOINT_IN,
					     request, 0, 0, reply, length, TIMEOUT_MS);

	return result >= 0 && result < length ? -EPIPE : to_errno(result);
}

void usb_close(struct usb_device *device)
{
	if (!device)
		return;
	if (device->handle)
		libusb.close(device->handle);
	if (device->context)
		libusb.exit(device->context);
	close(device->fd);
	free(device);
}
