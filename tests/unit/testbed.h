/*
 * testbed.h - the panel code, set up from a config, on simulated hardware and a simulated clock.
 *
 * At link time it stands in for drivers/kernel/i2c.h and gpio.h.
 */
#pragma once

#include "drivers/hd44780/config.h"
#include "drivers/panel/panel.h"
#include "drivers/sim/i2c_bus.h"
#include "tests/unit/unit.h"

#define ON_GPIO (-1)

/* A second GPIO chip, whose line 0 is the board's line 16. */
#define UPPER_CHIP	 "upper"
#define UPPER_CHIP_FIRST 16

/* The hardware, stated apart from the config that is meant to match it. */
struct board {
	int expander; /* enum sim_expander_part, or ON_GPIO */
	unsigned hz;
	enum sim_part part;
	struct sim_geometry geometry;
	struct sim_wiring wiring;
};

struct traffic {
	unsigned writes, reads; /* I2C transfers */
	unsigned bytes;		/* written in them */
	unsigned bits;		/* the bus time of all transfers */
	unsigned gpio_calls;
	unsigned wake_ups;
};

struct testbed {
	struct sim_i2c sim;
	struct sim_module *module;
	struct i2c_device device;
	struct ini *file;
	struct hd44780_config config;
	struct panel *panel;
	struct canvas canvas; /* what testbed_show() shows */
	struct traffic traffic;
	char keys[64]; /* the names of those pressed, end to end */

	/* For tests to set: */
	const char *sysfs; /* in place of /sys, from the next restart on */
	bool unplugged;
	size_t length_limit; /* of the adapter, or 0 */
	/* Called once, after `countdown` more bytes or line changes. */
	void (*interfere)(struct testbed *testbed);
	unsigned countdown;
	void *context;
};

/* Boards, each after the keys that go with it. */

#define COMMON_BACKPACK "Backpack=common\n"
struct board board_common(int cols, int rows);

#define PI_PLATE "ConnectionType=piplate\nSize=16x2\nBacklight=yes\n"
struct board board_plate(void);

#define PI_HEADER "ConnectionType=raspberrypi\nBacklight=yes\n"
struct board board_pi(int cols, int rows);

#define READING "pin_RW=11\nReadBack=yes\n"
struct board board_with_rw(struct board pi);

#define EIGHT_BITS "pin_D0=5\npin_D1=6\npin_D2=12\npin_D3=13\n"
struct board board_with_eight_bits(struct board pi);

/* Powers the board up, and makes a panel from the lines of an [hd44780] section. */
struct testbed *testbed_new(struct board board, const char *format, ...) PRINTF_LIKE(2, 3);
void testbed_free(struct testbed *testbed);

/* Makes the panel code anew, as after a kill, and leaves the hardware as it is. */
void testbed_restart(struct testbed *testbed);

/* Does the panel's timers as they fall due, for a span of time. */
void testbed_run(struct testbed *testbed, nsec_t span);

/* Shows the canvas, and returns the traffic that this took. */
struct traffic testbed_show(struct testbed *testbed);

/* Changes so many cells of the canvas at random, to ASCII or to one of six glyphs. */
void testbed_scribble(struct testbed *testbed, struct dice *dice, unsigned cells);

/* Whether the panel shows the canvas, and the controllers are fit to show the next one. */
bool testbed_is_right(const struct testbed *testbed);

/* Fails the test unless that is so, and the datasheets have been kept to. */
void testbed_assert_right(const struct testbed *testbed);

void testbed_print_config(const struct testbed *testbed);
struct display_status testbed_status(const struct testbed *testbed);
