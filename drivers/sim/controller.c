/* controller.c - a simulated controller's bus interface: pulses, nibbles and their timing. */
#include "drivers/sim/controller.h"

#include <string.h>

#include "base/macros.h"

#define BUSY_FLAG 0x80

#define WS0010_RESYNC_NIBBLES 5

/* Minima in nanoseconds, but for the read delay, which is a maximum. */
struct sim_bus_timing {
	nsec_t cycle, enable_high;
	nsec_t control_setup, control_hold;
	nsec_t data_setup, data_hold;
	nsec_t read_delay;
};

struct sim_timing {
	int power_on_ms;
	int execution_us[SIM_DURATIONS];
	struct sim_bus_timing bus;
};

/* Where a part's own figures are not known, it gets the worst of the others'. */
static const struct sim_timing timings[SIM_PARTS] = {
	[SIM_HD44780] = { 40, { 37, 37, 1520, 1520 }, { 1000, 450, 60, 20, 195, 10, 360 } },
	[SIM_KS0066] = { 15, { 39, 43, 1530, 1530 }, { 500, 230, 40, 10, 80, 10, 100 } },
	[SIM_PT0066] = { 40, { 39, 43, 1530, 1530 }, { 1200, 450, 60, 20, 195, 20, 360 } },
	[SIM_SPLC780] = { 15, { 38, 38, 1520, 1520 }, { 1000, 450, 60, 20, 195, 10, 360 } },
	[SIM_ST7066] = { 40, { 39, 43, 1530, 1530 }, { 1200, 140, 0, 10, 80, 10, 320 } },
	[SIM_KS0073] = { 40, { 39, 43, 1530, 1530 }, { 1200, 450, 60, 20, 195, 20, 360 } },
	[SIM_WS0010] = { 500, { 0, 0, 6200, 0 }, { 500, 250, 20, 0, 40, 20, 180 } },
	[SIM_PT6314] = { 40, { 39, 43, 1530, 1530 }, { 1200, 450, 60, 20, 195, 20, 360 } },
};

/* The waits that the datasheets put after the first two steps of initialisation. */
static const nsec_t reset_waits[] = { 4100 * MICROSECOND, 100 * MICROSECOND };

static const struct sim_bus_timing *bus_timing(const struct sim_controller *controller)
{
	return &timings[controller->part].bus;
}

void sim_controller_power_on(struct sim_controller *controller, nsec_t now, struct sim_pins pins)
{
	nsec_t long_ago = now - SECOND;

	*controller = (struct sim_controller){
		.part = controller->part,
		.oscillator_khz = controller->oscillator_khz,
		.violations = controller->violations,
		.counts = controller->counts,
		.modes = { .eight_bit = true, .increment = true },
		.data_register = ' ',
		.busy_until = now + timings[controller->part].power_on_ms * MILLISECOND,
		.address_settles = now,
		.interface = { pins, long_ago, long_ago, long_ago, long_ago, .refused = true },
	};
	memset(controller->ddram, ' ', sizeof(controller->ddram));
	/* CGRAM comes up as noise. */
	for (int i = 0; i < SIM_CGRAM_ADDRESSES; i++)
		controller->cgram[i] = (uint8_t)(i * 73 + 41);
}

static void become_busy(struct sim_controller *controller, nsec_t now, enum sim_duration duration)
{
	nsec_t quoted = timings[controller->part].execution_us[duration] * MICROSECOND;
	/* A WS0010's times are quoted as maxima already. */
	int khz = controller->part == SIM_WS0010 ? SIM_NOMINAL_KHZ : controller->oscillator_khz;
	nsec_t period = MILLISECOND / khz;

	controller->busy_until = now + quoted * SIM_NOMINAL_KHZ / khz;
	controller->address_settles = controller->busy_until;
	if (duration == SIM_RAM_ACCESS && quoted > 0)
		controller->address_settles += period * 3 / 2; /* tADD */
}

static void prolong_reset_step(struct sim_controller *controller, nsec_t now, uint8_t code)
{
	bool is_reset_step = sim_is_function_set(code) && controller->modes.eight_bit &&
			     controller->part != SIM_WS0010;

	if (is_reset_step && controller->reset_steps < ARRAY_SIZE(reset_waits))
		controller->busy_until = now + reset_waits[controller->reset_steps++];
}

/* RS and RW count as they stand at a byte's last pulse. */
static void finish_byte(struct sim_controller *controller, nsec_t now, uint8_t byte)
{
	struct sim_pins pins = controller->interface.pins;

	if (pins.rw)
		controller->counts.reads++;
	if (pins.rw && !pins.rs)
		return;

	controller->old_address = controller->address;
	if (!pins.rs) {
		become_busy(controller, now, sim_execute(controller, byte));
		prolong_reset_step(controller, now, byte);
		return;
	}
	if (pins.rw)
		sim_finish_read(controller);
	else
		sim_write_ram(controller, byte);
	become_busy(controller, now, SIM_RAM_ACCESS);
}

/* After enough zero nibbles a WS0010 takes the next as a low one, whatever its phase was. */
static void resync_on_zeros(struct sim_interface *interface, struct sim_pins pins)
{
	bool zero = !pins.rs && !pins.rw && (pins.data & 0xf0) == 0;

	interface->zero_nibbles =
		zero ? MIN(interface->zero_nibbles + 1, WS0010_RESYNC_NIBBLES) : 0;
	if (interface->zero_nibbles == WS0010_RESYNC_NIBBLES) {
		interface->first_half = 0;
		interface->second_half = true;
	}
}

/* Reads and writes share one phase, and nothing but a pulse moves it. */
static void take_nibble(struct sim_controller *controller, nsec_t now)
{
	struct sim_interface *interface = &controller->interface;
	bool completes_byte = interface->second_half;

	/* The slow steps are those of a controller that is fresh from its reset. */
	controller->reset_steps = ARRAY_SIZE(reset_waits);
	interface->second_half = !completes_byte;
	if (completes_byte)
		finish_byte(controller, now, interface->first_half | interface->pins.data >> 4);
	else if (!interface->pins.rw)
		interface->first_half = interface->pins.data & 0xf0;
	if (controller->part == SIM_WS0010)
		resync_on_zeros(interface, interface->pins);
}

static void enable_rises(struct sim_controller *controller, nsec_t now)
{
	const struct sim_bus_timing *timing = bus_timing(controller);
	struct sim_interface *interface = &controller->interface;
	bool reads_status = interface->pins.rw && !interface->pins.rs;

	if (now - interface->control_changed < timing->control_setup)
		controller->violations.setup++;
	if (now - interface->rose < timing->cycle)
		controller->violations.pulse++;
	interface->refused = now < controller->busy_until && !reads_status;
	if (interface->refused)
		controller->violations.busy++;
	interface->pins.enable = true;
	interface->rose = now;
}

static void enable_falls(struct sim_controller *controller, nsec_t now)
{
	const struct sim_bus_timing *timing = bus_timing(controller);
	struct sim_interface *interface = &controller->interface;

	interface->pins.enable = false;
	interface->fell = now;
	interface->wrote = !interface->pins.rw;
	if (now - interface->rose < timing->enable_high)
		controller->violations.pulse++;
	if (interface->wrote && now - interface->data_changed < timing->data_setup)
		controller->violations.setup++;

	if (interface->refused)
		return;
	if (controller->modes.eight_bit)
		finish_byte(controller, now, interface->pins.data);
	else
		take_nibble(controller, now);
}

static void set_control(struct sim_controller *controller, nsec_t now, bool rs, bool rw)
{
	struct sim_interface *interface = &controller->interface;

	if (rs == interface->pins.rs && rw == interface->pins.rw)
		return;
	if (interface->pins.enable || now - interface->fell < bus_timing(controller)->control_hold)
		controller->violations.hold++;
	interface->pins.rs = rs;
	interface->pins.rw = rw;
	interface->control_changed = now;
}

static void set_data(struct sim_controller *controller, nsec_t now, uint8_t data)
{
	struct sim_interface *interface = &controller->interface;

	if (data == interface->pins.data)
		return;
	if (interface->wrote && now - interface->fell < bus_timing(controller)->data_hold)
		controller->violations.hold++;
	interface->pins.data = data;
	interface->data_changed = now;
}

/* What changes together with an edge of E does so outside the pulse, with no time to spare. */
void sim_controller_drive(struct sim_controller *controller, nsec_t now, struct sim_pins pins)
{
	bool was_enabled = controller->interface.pins.enable;

	if (was_enabled && !pins.enable)
		enable_falls(controller, now);
	set_control(controller, now, pins.rs, pins.rw);
	set_data(controller, now, pins.data);
	if (!was_enabled && pins.enable)
		enable_rises(controller, now);
}

uint8_t sim_controller_outputs(const struct sim_controller *controller)
{
	if (!controller->interface.pins.enable || !controller->interface.pins.rw)
		return 0;
	return controller->modes.eight_bit ? 0xff : 0xf0;
}

static uint8_t status(const struct sim_controller *controller, nsec_t now)
{
	return (now < controller->busy_until ? BUSY_FLAG : 0) |
	       (now < controller->address_settles ? controller->old_address : controller->address);
}

uint8_t sim_controller_sample(struct sim_controller *controller, nsec_t now)
{
	const struct sim_interface *interface = &controller->interface;
	uint8_t outputs = sim_controller_outputs(controller);
	uint8_t byte = interface->pins.rs ? controller->data_register : status(controller, now);

	if (outputs && now - interface->rose < bus_timing(controller)->read_delay)
		controller->violations.early_read++;
	return (interface->second_half ? byte << 4 : byte) & outputs;
}

unsigned sim_violations_total(const struct sim_violations *violations)
{
	return violations->busy + violations->setup + violations->hold + violations->pulse +
	       violations->early_read + violations->contention + violations->undefined;
}
