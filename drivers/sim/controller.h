/*
 * controller.h - an HD44780 or one of its kin, simulated at its pins.
 *
 * It follows the datasheets, and where they promise nothing it takes the
 * reading that is hardest on a driver. Like the rest of the simulation it does
 * no I/O, takes the time as an argument, and is a plain value without pointers
 * that may be copied or shared between processes. Time must not run backwards.
 */
#pragma once

#include "drivers/sim/instructions.h"

/* Runs the internal reset, with the pins as they stand. Keeps what it is, and its counters. */
void sim_controller_power_on(struct sim_controller *controller, nsec_t now, struct sim_pins pins);

/* Sets the levels at its inputs, all at the same instant. */
void sim_controller_drive(struct sim_controller *controller, nsec_t now, struct sim_pins pins);

/* The data pins that it is driving, as a mask. */
uint8_t sim_controller_outputs(const struct sim_controller *controller);

/* The levels that it puts on those pins. */
uint8_t sim_controller_sample(struct sim_controller *controller, nsec_t now);

unsigned sim_violations_total(const struct sim_violations *violations);
