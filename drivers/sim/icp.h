/* icp.h - a simulated ICP A106 or A125, with its panel. */
#pragma once

#include <stddef.h>

#include "drivers/sim/module.h"

#define SIM_ICP_REPLY_SIZE 4

/* Starts zeroed. One of 16 columns is an A125, and any other an A106. */
struct sim_icp {
	uint8_t command[4 + UINT8_MAX]; /* from its prefix on */
	size_t length;
	bool shows_clock;

	unsigned garbled; /* rows of the wrong length, and bytes outside any command */
};

/* Starts it, as power does. Keeps the counter. */
void sim_icp_power_on(struct sim_icp *icp, struct sim_module *module, nsec_t now);

/* Takes a byte whose stop bit ends at `now`. Returns the length of the reply. */
size_t sim_icp_receive(struct sim_icp *icp, struct sim_module *module, nsec_t now, uint8_t byte,
		       uint8_t reply[SIM_ICP_REPLY_SIZE]);

/* What it sends, in SIM_ICP_REPLY_SIZE bytes, when the keys in the mask are the ones now down. */
void sim_icp_report_keys(unsigned down, uint8_t report[SIM_ICP_REPLY_SIZE]);
