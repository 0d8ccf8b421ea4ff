/* i2c.h - one device on an I2C bus, whatever the adapter can do. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "drivers/kernel/fault.h"

#define I2C_STANDARD_HZ 100000
#define I2C_MAX_WRITE	8192 /* i2c-dev silently cuts a longer one */

/* The first member of each link's own structure. */
struct i2c_link {
	const struct i2c_link_ops *ops;
	char name[64]; /* for messages */
	/* Known once it is open: */
	unsigned hz;
	size_t max_write;
};

/* Each returns 0, or a negative errno after filling in the fault. */
struct i2c_link_ops {
	/* Does nothing if the link is open and has not failed since. */
	int (*open)(struct i2c_link *link, struct fault *fault);

	/* One transfer. Returns -EMSGSIZE if nothing was sent and max_write has shrunk. */
	int (*write)(struct i2c_link *link, const uint8_t *bytes, size_t length,
		     struct fault *fault);

	int (*read)(struct i2c_link *link, uint8_t *byte, struct fault *fault);
	void (*free)(struct i2c_link *link);
};

struct i2c_settings {
	const char *device; /* borrowed */
	uint8_t address;
	bool address_was_decimal; /* as the user wrote it, for a hint */
	unsigned hz;		  /* or 0, to ask the system */
};

/* A link through /dev/i2c-N, not yet open. Returns NULL if memory is short. */
struct i2c_link *i2c_dev_new(const struct i2c_settings *settings);

/* Whether an expander of a kind that is fitted to panels can have this address. */
bool i2c_is_expander_address(unsigned address);
