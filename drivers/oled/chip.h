/*
 * chip.h - speaks to an SSD1306, SSD1309 or SH1106, in the page mode that they share.
 *
 * The first failure sticks, and nothing more is sent until oled_chip_open().
 */
#pragma once

#include <stdatomic.h>

#include "drivers/kernel/i2c.h"
#include "drivers/oled/settings.h"

struct oled_chip {
	/* For the owner to set. All is borrowed. */
	const struct oled_settings *settings;
	struct i2c_device *i2c;
	struct fault *fault;

	int error; /* 0 or a negative errno */
	atomic_ulong bytes;
};

void oled_chip_open(struct oled_chip *chip);

/* For a chip that is off: starts what cannot be started while it is on. */
void oled_chip_power_up(struct oled_chip *chip, struct clock *clock);

/* Ends any command that was cut short, and sets all but on, off and the contrast. It is unseen. */
void oled_chip_set_modes(struct oled_chip *chip);

void oled_chip_switch(struct oled_chip *chip, bool on);
void oled_chip_set_contrast(struct oled_chip *chip, uint8_t contrast);

/* Sends the columns of a page that differ from `shown`, or all if that is NULL. */
void oled_chip_write_page(struct oled_chip *chip, int page, const uint8_t *wanted,
			  const uint8_t *shown);

#define OLED_STATUS_OFF 0x40

/* Returns the status, or -1. A module need not answer reads, so that is no failure. */
int oled_chip_read_status(struct oled_chip *chip);
