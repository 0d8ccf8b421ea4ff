/* lcd2usb.h - a simulated LCD2USB adapter, in front of a panel. */
#pragma once

#include "drivers/sim/module.h"

#define SIM_LCD2USB_REPLY_SIZE 2

/* A request is taken to end with its frame. Real hosts may be faster or slower. */
#define SIM_USB_FRAME MILLISECOND

struct sim_lcd2usb {
	/* For the caller to set: */
	int keys;	  /* a mask of the two that are down */
	bool is_clone;	  /* it takes only the first byte of each request */
	int lost_enables; /* a mask of the controllers that it cannot reach */

	int found; /* the controllers that answered at power-on */
	uint8_t contrast, brightness;
	unsigned eeprom_writes;
};

/* Starts the adapter and its panel, as power does. The two levels are kept, in EEPROM. */
void sim_lcd2usb_power_on(struct sim_lcd2usb *adapter, struct sim_module *module, nsec_t now);

/*
 * Runs a vendor request that arrives at `now`, and fills in the reply of one that
 * has any. Returns when the request is over.
 */
nsec_t sim_lcd2usb_request(struct sim_lcd2usb *adapter, struct sim_module *module, nsec_t now,
			   uint8_t request, uint16_t value, uint16_t index,
			   uint8_t reply[SIM_LCD2USB_REPLY_SIZE]);
