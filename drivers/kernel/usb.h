/* usb.h - vendor requests to a USB device, through libusb. */
#pragma once

#include <stdint.h>

#include "drivers/kernel/fault.h"

/* The size of a control request without data. */
#define USB_SETUP_SIZE 8

struct usb_device;

struct usb_id {
	uint16_t vendor, product;
	const char *name; /* for messages */
};

/*
 * Opens the first such device that no other program has locked with flock().
 * Returns 0, or a negative errno after filling in the fault.
 */
int usb_open(const char *sysfs, const struct usb_id *id, struct usb_device **device,
	     struct fault *fault);

/*
 * These wait for at most a second, and return 0 or a negative errno: -ENODEV if
 * the device has gone, -EPIPE if it refuses the request or answers too briefly.
 */
int usb_send(struct usb_device *device, uint8_t request, uint16_t value, uint16_t index);
int usb_receive(struct usb_device *device, uint8_t request, uint8_t *reply, uint16_t length);

/* Accepts NULL. */
void usb_close(struct usb_device *device);
