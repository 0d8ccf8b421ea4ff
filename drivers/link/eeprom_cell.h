/* eeprom_cell.h - rations the changes of a setting that an adapter stores in its EEPROM. */
#pragma once

#include "base/nsec.h"

struct eeprom_cell {
	nsec_t period; /* the ration is one write in each */
	int advance;   /* so many may be made before their time */

	int wanted, sent; /* negative at first */
	nsec_t wanted_since, used_until;
};

#define EEPROM_CELL(period, advance) ((struct eeprom_cell){ period, advance, -1, -1 })

void eeprom_cell_want(struct eeprom_cell *cell, int value, nsec_t now);

/* When the wanted value may be sent; NEVER if it has been. */
nsec_t eeprom_cell_deadline(const struct eeprom_cell *cell);

/* The same for a light's level, where a rise that lets the text be read never waits. */
nsec_t eeprom_cell_level_deadline(const struct eeprom_cell *cell);

/* Charges a write of the wanted value, even an early one, and returns that value. */
int eeprom_cell_write(struct eeprom_cell *cell, nsec_t now);
