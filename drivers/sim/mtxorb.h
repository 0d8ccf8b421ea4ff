/* mtxorb.h - a simulated Matrix Orbital module, or Adafruit's backpack, with its panel. */
#pragma once

#include <stddef.h>

#include "drivers/sim/module.h"

#define SIM_MTXORB_REPLY_SIZE 2

enum sim_mtxorb_model {
	SIM_LCD2041, /* one output, which takes no number */
	SIM_LK204,
	SIM_VFD2041,
	SIM_VK204,
	SIM_BACKPACK,
};

/* The EEPROM's cells. */
enum sim_mtxorb_setting {
	SIM_MTXORB_SCROLL,
	SIM_MTXORB_CONTRAST,
	SIM_MTXORB_BRIGHTNESS,
	SIM_MTXORB_RED,
	SIM_MTXORB_GREEN,
	SIM_MTXORB_BLUE,
	SIM_MTXORB_COLS,
	SIM_MTXORB_ROWS,
	SIM_MTXORB_SETTINGS,
};

struct sim_mtxorb {
	enum sim_mtxorb_model model;
	uint8_t settings[SIM_MTXORB_SETTINGS], stored[SIM_MTXORB_SETTINGS];
	unsigned outputs;
	int col, row;
	bool underline, block;
	nsec_t deaf_until;
	uint8_t command[11]; /* from its prefix on */
	size_t length;

	unsigned eeprom_writes[SIM_MTXORB_SETTINGS];
	unsigned unknown_commands;
};

/* Makes one as it leaves the factory, for the module's size. It has no power yet. */
void sim_mtxorb_init(struct sim_mtxorb *mtxorb, enum sim_mtxorb_model model,
		     const struct sim_module *module);

/* Starts it, as power does, with what its EEPROM holds. */
void sim_mtxorb_power_on(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now);

/* Takes a byte whose stop bit ends at `now`. Returns the length of the reply. */
size_t sim_mtxorb_receive(struct sim_mtxorb *mtxorb, struct sim_module *module, nsec_t now,
			  uint8_t byte, uint8_t reply[SIM_MTXORB_REPLY_SIZE]);

/* The writes to the cell that has had most. */
unsigned sim_mtxorb_wear(const struct sim_mtxorb *mtxorb);
