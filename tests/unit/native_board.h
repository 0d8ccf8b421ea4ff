/*
 * native_board.h - a testbed whose bus has a controller that speaks I2C, and a light chip.
 *
 * Link with --wrap=i2c_device_new. One board at a time.
 */
#pragma once

#include "drivers/sim/light_chip.h"
#include "drivers/sim/native.h"
#include "tests/unit/testbed.h"

/* The hardware, stated apart from the config that is meant to match it. */
struct native_product {
	const char *config;
	enum sim_native_part part;
	int cols, rows;
	uint8_t address;
	uint8_t light_address; /* or 0 */
	enum sim_light_part light_part;
	/* The output that each of red, green and blue is wired to; all the same for one colour. */
	int outputs[COLOR_CHANNELS];
	int supply_mv; /* or 0 for 3.3 V */
};

struct native_board {
	struct testbed *testbed;
	const struct native_product *product;
	struct sim_native controller;
	struct sim_light_chip light;
	bool light_unplugged;
	unsigned hz;	      /* the real clock */
	unsigned believed_hz; /* what the driver is told, from its next open() on */
	size_t max_write;     /* that the adapter announces */
};

/* Powers it up with the driver not yet started. `keys` go before the product's config. */
struct native_board *native_board_new(const struct native_product *product, unsigned hz,
				      const char *keys);

/* Resets both chips, as a dip in their supply does. */
void native_board_power_on(struct native_board *board);

/* Sends the controller a write of the test's own, and lets it finish. */
void native_board_send(struct native_board *board, const uint8_t *bytes, size_t length);

/* What one LED gives, in thousandths. */
int native_board_light(const struct native_board *board, enum color_channel channel);
