/* gpio.h - a 4- or 8-bit panel bus made of GPIO lines. */
#pragma once

#include "drivers/link/link.h"

#define PIN_UNWIRED (-1)

/* In the order of claiming: E comes to rest first, and RW before data lines are driven. */
enum signal {
	SIGNAL_EN,
	SIGNAL_EN2,
	SIGNAL_RS,
	SIGNAL_RW,
	SIGNAL_D0, /* and so on, to D7 */
	SIGNAL_D4 = SIGNAL_D0 + 4,
	SIGNAL_BL = SIGNAL_D0 + 8,
	SIGNALS,
};

struct parallel_settings {
	const char *chip;  /* as struct gpio_request takes it; borrowed */
	const char *sysfs; /* if not NULL, the pins are numbers in its class/gpio */
	int pins[SIGNALS]; /* the bus is 8 bits wide if D0 is wired */
	bool light_active_low;
	bool may_read;	  /* RW is wired, and the lines can bear the panel's voltage */
	int delay_factor; /* stretches each pulse */
};

/* Returns NULL if memory is short. The clock must be good for waits below a microsecond. */
struct bus *parallel_new(const struct parallel_settings *settings, struct clock *clock);
