/* parport.c - a PC's simulated parallel port. */
#include "drivers/sim/parport.h"

#include "base/macros.h"

/* That of a PCI Express card. A classic port takes about a microsecond. */
#define ACCESS_TIME 100

#define FIRST_DATA_PIN 2

static const struct control_pin {
	int number;
	bool is_inverted;
} control_pins[] = { { 1, true }, { 14, true }, { 16, false }, { 17, true } };

nsec_t sim_parport_write(struct sim_parport *port, struct sim_module *module, nsec_t now,
			 enum sim_parport_register which, uint8_t value)
{
	struct sim_lines lines = { 0 };
	uint8_t control;

	port->registers[which] = value;
	control = port->registers[SIM_PARPORT_CONTROL];
	if (!(control & SIM_PARPORT_REVERSE)) {
		lines.driven = 0xffU << FIRST_DATA_PIN;
		lines.high = (unsigned)port->registers[SIM_PARPORT_DATA] << FIRST_DATA_PIN;
	}
	for (size_t bit = 0; bit < ARRAY_SIZE(control_pins); bit++) {
		lines.driven |= 1U << control_pins[bit].number;
		if ((control >> bit & 1) != control_pins[bit].is_inverted)
			lines.high |= 1U << control_pins[bit].number;
	}
	sim_module_drive(module, now, lines);
	return now + ACCESS_TIME;
}
