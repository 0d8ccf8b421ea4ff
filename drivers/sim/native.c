/*
 * native.c - a simulated AiP31068, ST7032i or ST7036i.
 *
 * From the datasheets AiP31068 2013-03-A3, ST7032 V1.4 and ST7036 V1.1.
 */
#include "drivers/sim/native.h"

#include "base/macros.h"
#include "drivers/sim/instructions.h"

#define CONTROL_CO 0x80
#define CONTROL_RS 0x40

#define FOLLOWER_SETTLES (200 * MILLISECOND)
#define BOOSTER_MAX_MV	 3500
#define DRIVE_MAX_MV	 7000

static const struct sim_native_timing {
	int power_on_ms;
	int quoted_khz, slowest_khz;
	int execution_ns[SIM_DURATIONS];
} timings[] = {
	[SIM_AIP31068] = { 15, 270, 190, { 39000, 43000, 1530000, 1530000 } },
	[SIM_ST7032] = { 40, 380, 350, { 26300, 26300, 1080000, 1080000 } },
	[SIM_ST7036] = { 40, 380, 350, { 26300, 26300, 1080000, 1080000 } },
};

/* The follower's gain for each ratio, in hundredths. */
static const int gains[] = { 100, 125, 150, 180, 200, 250, 300, 375 };

static bool has_three_lines(const struct sim_module *module)
{
	return module->geometry.rows == 3;
}

int sim_native_drive_mv(const struct sim_native *native)
{
	const struct sim_native_drive *drive = &native->drive;
	int wanted = native->supply_mv * (drive->contrast + 36) * gains[drive->ratio] / 10000;

	return drive->follower ? MIN(wanted, native->supply_mv * (drive->booster ? 2 : 1)) : 0;
}

void sim_native_power_on(struct sim_native *native, struct sim_module *module, nsec_t now)
{
	*native = (struct sim_native){ native->part, native->supply_mv,
				       .drive = { .contrast = 32, .ratio = 2 } };
	sim_module_power_on(module, now);
	module->controllers[0].busy_until = now + timings[native->part].power_on_ms * MILLISECOND;
	module->controllers[0].modes.power_off = native->part != SIM_AIP31068;
}

void sim_native_init(struct sim_native *native, struct sim_module *module, nsec_t now,
		     enum sim_native_part part, int cols, int rows)
{
	struct sim_geometry geometry = sim_geometry(SIM_KS0066, cols, rows);

	if (rows == 3)
		geometry = (struct sim_geometry){ cols, rows, { 0x00, 0x10, 0x20 } };
	sim_module_init(module, now, SIM_KS0066, geometry,
			sim_wiring(SIM_UNWIRED, SIM_UNWIRED, SIM_UNWIRED, SIM_UNWIRED, 0));
	*native = (struct sim_native){ part, .supply_mv = 3300 };
	sim_native_power_on(native, module, now);
}

/* The AiP31068 ignores DL and the two low bits. On an ST703x, the bit for F is double height. */
static void set_function(struct sim_native *native, struct sim_module *module, uint8_t code)
{
	struct sim_controller *controller = &module->controllers[0];
	bool n = code & 0x08;

	if (native->part != SIM_AIP31068) {
		native->table = code & 0x03;
		if (!(code & 0x10) || native->table > (native->part == SIM_ST7036 ? 2 : 1) ||
		    (has_three_lines(module) && !n))
			controller->violations.undefined++;
	}
	/* The addresses of three lines have no gaps, which is the layout of one line. */
	if (has_three_lines(module))
		code &= ~0x08;
	controller->lines_locked = false;
	sim_execute(controller, code | 0x10);
}

static void run_table_1(struct sim_native *native, struct sim_module *module, nsec_t now,
			uint8_t code)
{
	struct sim_native_drive *drive = &native->drive;
	struct sim_controller *controller = &module->controllers[0];

	switch (code >> 4) {
	case 0x1:
		drive->quarter_bias = code & 0x08;
		drive->three_line_bias = native->part == SIM_ST7036 && code & 0x01;
		if (drive->three_line_bias != has_three_lines(module))
			controller->violations.undefined++;
		break;
	case 0x4:
		native->in_icon_ram = true;
		break;
	case 0x5:
		drive->booster = code & 0x04;
		drive->contrast = (uint8_t)((code & 0x03) << 4 | (drive->contrast & 0x0f));
		break;
	case 0x6:
		if (code & 0x08 && !drive->follower)
			native->drive_stable_at = now + FOLLOWER_SETTLES;
		drive->follower = code & 0x08;
		drive->ratio = code & 0x07;
		break;
	default:
		drive->contrast = (drive->contrast & 0x30) | (code & 0x0f);
	}
	if ((drive->booster && native->supply_mv > BOOSTER_MAX_MV) ||
	    sim_native_drive_mv(native) > DRIVE_MAX_MV)
		controller->violations.undefined++;
	controller->modes.power_off = !drive->follower;
	controller->counts.instructions++;
}

static enum sim_duration run_instruction(struct sim_native *native, struct sim_module *module,
					 nsec_t now, uint8_t code)
{
	bool is_in_tables = code >> 4 == 0x1 || (code >= 0x40 && code < 0x80);

	if (sim_is_function_set(code)) {
		set_function(native, module, code);
		return SIM_INSTRUCTION;
	}
	if (is_in_tables && native->table != 0) {
		if (native->table == 1)
			run_table_1(native, module, now, code);
		return SIM_INSTRUCTION;
	}
	if (code >= 0x40 || (code >= 0x01 && code <= 0x03))
		native->in_icon_ram = native->counter_undefined = false;
	return sim_execute(&module->controllers[0], code);
}

/* The sheets lead from the end of line 1 to line 2, and are silent on the end of the last. */
static void write_data(struct sim_native *native, struct sim_module *module, uint8_t byte)
{
	struct sim_controller *controller = &module->controllers[0];
	int last = has_three_lines(module) ? 0x2f : controller->modes.two_lines ? 0x67 : 0x4f;

	if (native->counter_undefined)
		controller->violations.undefined++;
	if (native->counter_undefined || native->in_icon_ram)
		return;
	native->counter_undefined = !controller->in_cgram && controller->address >= last;
	sim_write_ram(controller, byte);
}

static void take_word(struct sim_native *native, struct sim_module *module, nsec_t now,
		      bool is_data, uint8_t byte)
{
	const struct sim_native_timing *timing = &timings[native->part];
	struct sim_controller *controller = &module->controllers[0];
	enum sim_duration duration = SIM_RAM_ACCESS;

	if (now < controller->busy_until) {
		controller->violations.busy++;
		return;
	}
	if (is_data)
		write_data(native, module, byte);
	else
		duration = run_instruction(native, module, now, byte);
	controller->busy_until = now + (nsec_t)timing->execution_ns[duration] * timing->quoted_khz /
					       timing->slowest_khz;
	sim_module_watch(module, now);
}

void sim_native_write(struct sim_native *native, struct sim_module *module, nsec_t now, unsigned hz,
		      const uint8_t *bytes, size_t length)
{
	bool wants_control = true;
	uint8_t control = 0;

	for (size_t i = 0; i < length; i++) {
		/* At its acknowledge: after the start bit, the address and the bytes up to it. */
		nsec_t at = now + (nsec_t)(1 + 9 * (i + 2)) * SECOND / hz;

		if (wants_control) {
			control = bytes[i];
			if (control & ~(CONTROL_CO | CONTROL_RS))
				module->controllers[0].violations.undefined++;
		} else {
			take_word(native, module, at, control & CONTROL_RS, bytes[i]);
		}
		wants_control = !wants_control && control & CONTROL_CO;
	}
}

void sim_native_read(struct sim_native *native, struct sim_module *module)
{
	module->controllers[0].counts.reads++;
	module->controllers[0].violations.undefined++;
	native->is_jammed = native->part == SIM_AIP31068;
}
