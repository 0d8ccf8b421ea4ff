/* i2c.h - one device on an I2C bus, whatever the adapter can do. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "drivers/kernel/fault.h"

#define I2C_STANDARD_HZ 100000
#define I2C_FAST_HZ	400000
#define I2C_MAX_WRITE	8192 /* i2c-dev silently cuts a longer one */

struct i2c_settings {
	const char *device; /* the bus's node; borrowed */
	uint8_t address;
	unsigned hz;		  /* or 0, to ask the system */
	bool address_was_decimal; /* as the user wrote it, for a hint */
	const char *advice;	  /* for when it does not answer; NULL suits an expander */
};

/* The first member of each device's own structure. */
struct i2c_device {
	const struct i2c_device_ops *ops;
	struct i2c_settings settings;
	char name[64]; /* for messages */
	/* Known once it is open: */
	unsigned hz; /* to time writes by: I2C_FAST_HZ if the clock is unknown */
	size_t max_write;
};

/* Each returns 0, or a negative errno after filling in the fault. */
struct i2c_device_ops {
	/* Does nothing if the device is open and has not failed since. */
	int (*open)(struct i2c_device *device, struct fault *fault);

	/*
	 * One transfer. Returns -EMSGSIZE if nothing was sent and max_write has shrunk.
	 * With no bytes it only asks for an acknowledge, or sends 0x00 if the adapter cannot.
	 */
	int (*write)(struct i2c_device *device, const uint8_t *bytes, size_t length,
		     struct fault *fault);

	int (*read)(struct i2c_device *device, uint8_t *byte, struct fault *fault);
	void (*free)(struct i2c_device *device);
};

/* A device through /dev/i2c-N, not yet open. Returns NULL if memory is short. */
struct i2c_device *i2c_device_new(const struct i2c_settings *settings);

/* The clock of a bus such as "/dev/i2c-1", or 0 if the system does not tell. */
unsigned i2c_bus_hz(const char *node);

/* Whether an expander of a kind that is fitted to panels can have this address. */
static inline bool i2c_is_expander_address(unsigned address)
{
	return (address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f);
}
