/* instructions.h - the inside of a simulated controller, as its bus interface sees it. */
#pragma once

#include "drivers/sim/controller_state.h"

/* How long the controller is busy after a step. */
enum sim_duration {
	SIM_INSTRUCTION,
	SIM_RAM_ACCESS,
	SIM_CLEAR,
	SIM_HOME,
	SIM_DURATIONS,
};

/* Whether the byte is a function set. */
bool sim_is_function_set(uint8_t code);

enum sim_duration sim_execute(struct sim_controller *controller, uint8_t code);
void sim_write_ram(struct sim_controller *controller, uint8_t byte);

/* Follows a read of the data register: steps the address, and fetches what is there. */
void sim_finish_read(struct sim_controller *controller);

/* The DDRAM address shown by the cell that unshifted shows `home`, or -1 if the cell is dark. */
int sim_controller_shown_address(const struct sim_controller *controller, uint8_t home);
