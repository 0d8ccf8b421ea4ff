/* backlight.h - a Matrix Orbital's light, sent so as to spare a backpack's EEPROM. */
#pragma once

#include "drivers/link/eeprom_cell.h"
#include "drivers/mtxorb/settings.h"

struct mtxorb_backlight {
	struct light light;
	const struct mtxorb_settings *settings;
	struct serial_line *line;
	bool is_rationed; /* for the owner to set, if the module may be a backpack */

	struct eeprom_cell level, color;
	nsec_t color_last_wanted; /* of the one that was sent */
	bool is_lit;
	int sent_on; /* -1 while nothing is known of the module */
	bool has_warned;
};

void mtxorb_backlight_init(struct mtxorb_backlight *backlight,
			   const struct mtxorb_settings *settings, struct serial_line *line);

/* Sends what has changed, as far as the ration allows. Returns when more may be sent, or NEVER. */
nsec_t mtxorb_backlight_send(struct mtxorb_backlight *backlight, bool is_blank);
