/* faults.c - injects into the simulated panel the faults that real ones suffer. */
#include "tests/rigs/faults.h"

#include "base/macros.h"

const char *const fault_names[FAULTS] = {
	[FAULT_SLIPPED_NIBBLE] = "slipped-nibble",
	[FAULT_POWER_DIP] = "power-dip",
	[FAULT_REPLUG] = "replug",
	[FAULT_FLIPPED_CELL] = "flipped-cell",
	[FAULT_CORRUPT_GLYPH] = "corrupt-glyph",
	[FAULT_CHANGED_MODE] = "changed-mode",
	[FAULT_SHIFTED_DISPLAY] = "shifted-display",
	[FAULT_SCRAMBLE] = "scramble",
};

/* Draws a number below `sides`. Stirred, so that neighbouring chances give unlike faults. */
static unsigned pick(uint32_t *chance, unsigned sides)
{
	*chance = *chance * UINT32_C(1664525) + UINT32_C(1013904223);
	*chance ^= *chance >> 15;
	return (*chance >> 8) % sides;
}

/*
 * Gives a copy of the controller a clean pulse as soon as it can take one, and
 * keeps the outcome. So the noise always lands, and the driver is not blamed for it.
 */
static void slip_nibble(struct sim_controller *controller, nsec_t now)
{
	struct sim_controller noisy = *controller;
	struct sim_interface interface = controller->interface;
	struct sim_pins pins = interface.pins;
	nsec_t when = MAX(now, controller->busy_until);

	for (int edge = 0; edge < 2; edge++) {
		pins.enable = !pins.enable;
		noisy.interface.refused = false;
		noisy.busy_until = MIN(noisy.busy_until, when);
		sim_controller_drive(&noisy, when, pins);
	}
	interface.second_half = noisy.interface.second_half;
	interface.first_half = noisy.interface.first_half;
	noisy.interface = interface;
	noisy.violations = controller->violations;
	noisy.counts = controller->counts;
	*controller = noisy;
}

static void flip_cell(struct sim_module *module, uint32_t *chance)
{
	int col = pick(chance, module->geometry.cols);
	int row = pick(chance, module->geometry.rows);
	int address = sim_module_address(module, col, row);

	module->controllers[sim_module_controller_of(module, row)].ddram[MAX(address, 0)] ^=
		1U << pick(chance, 8);
}

static void corrupt_glyph(struct sim_controller *controller, uint32_t *chance)
{
	unsigned address = pick(chance, SIM_CGRAM_ADDRESSES);

	controller->cgram[address] ^= 1U << pick(chance, CELL_WIDTH);
}

static void change_mode(struct sim_controller *controller, uint32_t *chance)
{
	struct sim_modes *modes = &controller->modes;
	bool *flags[9] = { &modes->eight_bit,	   &modes->two_lines,  &modes->increment,
			   &modes->shift_on_write, &modes->display_on, &modes->underline,
			   &modes->blink };
	unsigned count = 7;
	bool *flag;

	if (controller->part == SIM_KS0073) {
		flags[count++] = &modes->extended;
		flags[count++] = &modes->four_lines;
	} else if (controller->part == SIM_WS0010) {
		flags[count++] = &modes->graphic;
		flags[count++] = &modes->power_off;
	} else if (controller->part != SIM_PT6314) {
		flags[count++] = &modes->tall_font;
	}
	flag = flags[pick(chance, count)];
	*flag = !*flag;
	/* Noise can only do that to a controller which takes a new N or F at any time. */
	if (flag == &modes->two_lines || flag == &modes->tall_font)
		controller->ignores_lock = true;
	if (modes->eight_bit)
		controller->interface.second_half = false;
}

/* By less than the shortest line, so that it always shows. */
static void shift_display(struct sim_controller *controller, uint32_t *chance)
{
	controller->modes.shift = (controller->modes.shift + 1 + pick(chance, 19)) % 80;
}

static void scramble(struct sim_controller *controller, uint32_t *chance)
{
	for (int i = 0; i < SIM_DDRAM_ADDRESSES; i++)
		controller->ddram[i] = pick(chance, 256);
	for (int i = 0; i < SIM_CGRAM_ADDRESSES; i++)
		controller->cgram[i] = pick(chance, 256);
	for (int i = 0; i < 16; i++)
		change_mode(controller, chance);
	shift_display(controller, chance);
	controller->in_cgram = pick(chance, 2);
	controller->address = pick(chance, 20);
	controller->lines_locked = true;
	controller->interface.second_half = !controller->modes.eight_bit && pick(chance, 2);
	controller->interface.first_half = pick(chance, 16) << 4;
}

void fault_module(struct sim_module *module, nsec_t now, enum fault_kind fault, uint32_t chance)
{
	int count = sim_module_controller_count(module);
	struct sim_controller *controller = &module->controllers[pick(&chance, count)];

	switch (fault) {
	case FAULT_SLIPPED_NIBBLE:
		slip_nibble(controller, now);
		break;
	case FAULT_POWER_DIP:
	case FAULT_REPLUG:
		sim_module_power_on(module, now);
		break;
	case FAULT_FLIPPED_CELL:
		flip_cell(module, &chance);
		break;
	case FAULT_CORRUPT_GLYPH:
		corrupt_glyph(controller, &chance);
		break;
	case FAULT_CHANGED_MODE:
		change_mode(controller, &chance);
		break;
	case FAULT_SHIFTED_DISPLAY:
		shift_display(controller, &chance);
		break;
	default:
		for (int i = 0; i < count; i++)
			scramble(&module->controllers[i], &chance);
	}
}

void fault_expander(struct sim_expander *expander, nsec_t now, enum fault_kind fault,
		    uint32_t chance)
{
	if (fault == FAULT_REPLUG)
		sim_expander_power_on(expander, now);
	else
		fault_module(&expander->module, now, fault, chance);
}
