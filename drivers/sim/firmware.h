/* firmware.h - how a simulated adapter's microcontroller drives the panel behind it. */
#pragma once

#include "drivers/sim/module.h"

/* Wires the module to the adapter. By `now` it has power, has been started, and is lit. */
void sim_firmware_start(struct sim_module *module, nsec_t now, bool eight_bit);

/*
 * Writes a byte to the controllers in a mask, whether they are busy or not. On
 * four data lines that is always two pulses. Returns when they end.
 */
nsec_t sim_firmware_write(struct sim_module *module, nsec_t now, unsigned controllers, bool is_data,
			  uint8_t byte);

void sim_firmware_set_light(struct sim_module *module, nsec_t now, bool lit);

/* For firmware with a protocol of its own, which sees to the timings. Absent cells are skipped. */
void sim_firmware_put(struct sim_module *module, int col, int row, uint8_t code);
void sim_firmware_clear(struct sim_module *module);
void sim_firmware_show_cursor(struct sim_module *module, int col, int row, bool underline,
			      bool block);
