/* parport.h - a PC's simulated parallel port, whose pin numbers are the module's lines. */
#pragma once

#include "drivers/sim/module.h"

/* Offsets from the port's address. */
enum sim_parport_register {
	SIM_PARPORT_DATA,
	SIM_PARPORT_STATUS,
	SIM_PARPORT_CONTROL,
	SIM_PARPORT_REGISTERS,
};

/* In the control register: the data pins are inputs. */
#define SIM_PARPORT_REVERSE 0x20

/* What Linux writes to that register when a program claims the port. */
#define SIM_PARPORT_CLAIMED 0x0c

struct sim_parport {
	uint8_t registers[SIM_PARPORT_REGISTERS];
};

/* The pins change at `now`. Returns when the access is over. */
nsec_t sim_parport_write(struct sim_parport *port, struct sim_module *module, nsec_t now,
			 enum sim_parport_register which, uint8_t value);
