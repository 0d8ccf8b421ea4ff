/* serial.h - the simulated serial adapters, each in front of a panel. */
#pragma once

#include <stddef.h>

#include "drivers/sim/module.h"

#define SIM_SERIAL_REPLY_SIZE 2

enum sim_serial_type {
	SIM_EZIO,
	SIM_LOS_PANEL,
	SIM_LCDSERIALIZER,
	SIM_PERTELIAN,
	SIM_VDR_LCD,
	SIM_PICANLCD,
	SIM_ARDULCDPP, /* a los-panel that keeps the cursor's row and column itself */
	SIM_SERIAL_TYPES,
};

struct sim_serial {
	enum sim_serial_type type;
	bool eight_bit; /* how its panel is wired */
	int key_status; /* an EZIO's answer to a poll; for the caller to set */

	uint8_t lead_in; /* the byte that said what the next one is, or 0 */
	bool in_session;
	nsec_t paused_until;
	nsec_t last_byte_at, text_began_at; /* of the text that has come without a gap */

	/* Breaches of what is known of an EZIO. */
	unsigned early_bytes, unknown_instructions;
};

/* Starts the adapter and its panel, as power does. Keeps what it is, and the counters. */
void sim_serial_power_on(struct sim_serial *serial, struct sim_module *module, nsec_t now);

/* Takes a byte whose stop bit ends at `now`. Returns the length of the reply. */
size_t sim_serial_receive(struct sim_serial *serial, struct sim_module *module, nsec_t now,
			  uint8_t byte, uint8_t reply[SIM_SERIAL_REPLY_SIZE]);
