/* firmware.c - how a simulated adapter's microcontroller drives the panel behind it. */
#include "drivers/sim/firmware.h"

#include <string.h>

#include "base/macros.h"

enum firmware_line {
	LINE_RS,
	LINE_ENABLE, /* and the second controller's */
	LINE_LIGHT = LINE_ENABLE + 2,
	LINE_D0,
	LINES = LINE_D0 + 8,
};

#define BOTH_CONTROLLERS 0x03
#define START_TIME	 (600 * MILLISECOND)
#define START_STEP	 (7 * MILLISECOND)

static void drive(struct sim_module *module, nsec_t now, uint64_t high)
{
	sim_module_drive(module, now, (struct sim_lines){ (1U << LINES) - 1, high });
}

static nsec_t pulse(struct sim_module *module, nsec_t now, unsigned controllers, bool is_data,
		    uint8_t byte)
{
	uint64_t high = (module->lines.high & 1U << LINE_LIGHT) | (unsigned)is_data << LINE_RS |
			(unsigned)byte << LINE_D0;

	drive(module, now, high);
	drive(module, now + MICROSECOND, high | controllers << LINE_ENABLE);
	drive(module, now + 2 * MICROSECOND, high);
	return now + 3 * MICROSECOND;
}

nsec_t sim_firmware_write(struct sim_module *module, nsec_t now, unsigned controllers, bool is_data,
			  uint8_t byte)
{
	now = pulse(module, now, controllers, is_data, byte);
	if (module->wiring.data[0] == SIM_UNWIRED)
		now = pulse(module, now, controllers, is_data, (uint8_t)(byte << 4));
	return now;
}

void sim_firmware_set_light(struct sim_module *module, nsec_t now, bool lit)
{
	drive(module, now,
	      (module->lines.high & ~(1U << LINE_LIGHT)) | (unsigned)lit << LINE_LIGHT);
}

void sim_firmware_start(struct sim_module *module, nsec_t now, bool eight_bit)
{
	const uint8_t instructions[] = { eight_bit ? 0x38 : 0x28, 0x0c, 0x01, 0x06 };

	module->wiring = sim_wiring(LINE_RS, SIM_UNWIRED, LINE_ENABLE, LINE_LIGHT, LINE_D0 + 4);
	module->wiring.enable[1] = LINE_ENABLE + 1;
	for (int pin = 0; pin < 4 && eight_bit; pin++)
		module->wiring.data[pin] = LINE_D0 + pin;
	module->lines = (struct sim_lines){ (1U << LINES) - 1, 1U << LINE_LIGHT };
	sim_module_power_on(module, now - START_TIME);

	now -= 9 * START_STEP;
	for (int i = 0; i < 3; i++)
		now = pulse(module, now, BOTH_CONTROLLERS, false, 0x38) + START_STEP;
	if (!eight_bit)
		now = pulse(module, now, BOTH_CONTROLLERS, false, 0x20) + START_STEP;
	for (size_t i = 0; i < ARRAY_SIZE(instructions); i++)
		now = sim_firmware_write(module, now, BOTH_CONTROLLERS, false, instructions[i]) +
		      START_STEP;
}

static bool has_cell(const struct sim_module *module, int col, int row)
{
	return col >= 0 && col < module->geometry.cols && row >= 0 && row < module->geometry.rows;
}

void sim_firmware_put(struct sim_module *module, int col, int row, uint8_t code)
{
	if (has_cell(module, col, row))
		module->controllers[sim_module_controller_of(module, row)]
			.ddram[module->geometry.row_starts[row] + col] = code;
}

void sim_firmware_clear(struct sim_module *module)
{
	for (int i = 0; i < sim_module_controller_count(module); i++) {
		memset(module->controllers[i].ddram, ' ', SIM_DDRAM_ADDRESSES);
		module->controllers[i].counts.clears++;
	}
}

void sim_firmware_show_cursor(struct sim_module *module, int col, int row, bool underline,
			      bool block)
{
	for (int i = 0; i < sim_module_controller_count(module); i++) {
		struct sim_controller *controller = &module->controllers[i];
		bool has_it =
			has_cell(module, col, row) && sim_module_controller_of(module, row) == i;

		controller->modes.underline = has_it && underline;
		controller->modes.blink = has_it && block;
		if (has_it)
			controller->address = (uint8_t)(module->geometry.row_starts[row] + col);
	}
}
