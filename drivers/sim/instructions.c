/* instructions.c - what instructions and data do to a simulated controller's RAM and modes. */
#include "drivers/sim/instructions.h"

#include <string.h>

/* DDRAM is cut into lines of equal length, whose first addresses are `stride` apart. */
struct sim_layout {
	int length, stride;
};

static int ddram_cells(const struct sim_controller *controller)
{
	return controller->part == SIM_WS0010 ? 128 : 80;
}

static struct sim_layout layout_of(const struct sim_controller *controller)
{
	const struct sim_modes *modes = &controller->modes;
	int lines = modes->four_lines ? 4 : modes->two_lines ? 2 : 1;

	return (struct sim_layout){ ddram_cells(controller) / lines, SIM_DDRAM_ADDRESSES / lines };
}

static bool address_exists(const struct sim_controller *controller)
{
	struct sim_layout layout = layout_of(controller);

	return controller->in_cgram || controller->address % layout.stride < layout.length;
}

static uint8_t *addressed_byte(struct sim_controller *controller)
{
	return (controller->in_cgram ? controller->cgram : controller->ddram) + controller->address;
}

/* The end of each DDRAM line leads to the start of the next, and the last to the first. */
static void step_address(struct sim_controller *controller, bool forward)
{
	struct sim_layout layout = layout_of(controller);
	int size = controller->in_cgram ? SIM_CGRAM_ADDRESSES : SIM_DDRAM_ADDRESSES;
	int edge = forward ? layout.length - 1 : 0;
	int distance = 1;

	if (!controller->in_cgram && controller->address % layout.stride == edge)
		distance += layout.stride - layout.length;
	controller->address =
		(controller->address + size + (forward ? distance : -distance)) % size;
}

static void shift_display(struct sim_controller *controller, bool left)
{
	int cells = ddram_cells(controller);

	controller->modes.shift = (controller->modes.shift + (left ? 1 : cells - 1)) % cells;
}

static void seek(struct sim_controller *controller, bool in_cgram, uint8_t address)
{
	controller->in_cgram = in_cgram;
	controller->address = address;
	controller->data_register = *addressed_byte(controller);
}

static void go_home(struct sim_controller *controller)
{
	seek(controller, false, 0);
	controller->modes.shift = 0;
}

static void run_clear(struct sim_controller *controller, uint8_t code)
{
	memset(controller->ddram, ' ', sizeof(controller->ddram));
	go_home(controller);
	controller->modes.increment = true;
	controller->counts.clears++;
}

static void run_home(struct sim_controller *controller, uint8_t code)
{
	bool test_bit = controller->part == SIM_WS0010 && (code & 0x01);

	if (test_bit)
		controller->violations.undefined++;
	go_home(controller);
}

static void run_entry_mode(struct sim_controller *controller, uint8_t code)
{
	controller->modes.increment = code & 0x02;
	controller->modes.shift_on_write = code & 0x01;
}

static void run_display_control(struct sim_controller *controller, uint8_t code)
{
	struct sim_modes *modes = &controller->modes;

	if (modes->display_on && !(code & 0x04))
		controller->counts.blankings++;
	modes->display_on = code & 0x04;
	modes->underline = code & 0x02;
	modes->blink = code & 0x01;
}

static void run_shift(struct sim_controller *controller, uint8_t code)
{
	bool rightwards = code & 0x04;

	if (controller->part == SIM_WS0010 && (code & 0x03) == 0x03) {
		controller->modes.graphic = code & 0x08;
		controller->modes.power_off = !(code & 0x04);
	} else if (code & 0x08) {
		shift_display(controller, !rightwards);
	} else {
		step_address(controller, rightwards);
		controller->data_register = *addressed_byte(controller);
	}
}

/* The HD44780 promises a change of N and F only at the start, or along with one of DL. */
static void set_lines_and_font(struct sim_controller *controller, uint8_t code)
{
	if (controller->lines_locked && !controller->ignores_lock)
		return;
	controller->modes.two_lines = code & 0x08;
	controller->modes.tall_font = code & 0x04;
}

static void run_function_set(struct sim_controller *controller, uint8_t code)
{
	struct sim_modes *modes = &controller->modes;
	bool eight_bit = code & 0x10;
	bool came_in_nibbles = !modes->eight_bit;

	if (eight_bit != modes->eight_bit)
		controller->lines_locked = false;
	modes->eight_bit = eight_bit;

	switch (controller->part) {
	case SIM_KS0073:
		modes->two_lines = code & 0x08;
		modes->extended = code & 0x04;
		break;
	case SIM_WS0010:
		modes->two_lines = code & 0x08;
		modes->tall_font = code & 0x04;
		modes->font_bank = code & 0x03;
		/* Its sheet forbids the European banks on a 4-bit bus. */
		if (came_in_nibbles && !eight_bit && (code & 0x01))
			controller->violations.undefined++;
		break;
	case SIM_PT6314:
		modes->two_lines = code & 0x08;
		modes->dimming = code & 0x03;
		break;
	default:
		set_lines_and_font(controller, code);
	}
}

static void run_cgram_address(struct sim_controller *controller, uint8_t code)
{
	seek(controller, true, code % SIM_CGRAM_ADDRESSES);
}

static void run_ddram_address(struct sim_controller *controller, uint8_t code)
{
	seek(controller, false, code % SIM_DDRAM_ADDRESSES);
}

static void run_extended_function_set(struct sim_controller *controller, uint8_t code)
{
	controller->modes.four_lines = code & 0x01;
}

struct sim_instruction {
	uint8_t lowest_code;
	enum sim_duration duration;
	void (*run)(struct sim_controller *controller, uint8_t code);
	/* What a KS0073 runs instead while extended. Its scrolling and icons are left out. */
	void (*run_extended)(struct sim_controller *controller, uint8_t code);
};

static const struct sim_instruction instructions[] = {
	{ 0x80, SIM_INSTRUCTION, run_ddram_address, NULL },
	{ 0x40, SIM_INSTRUCTION, run_cgram_address, NULL },
	{ 0x20, SIM_INSTRUCTION, run_function_set, run_function_set },
	{ 0x10, SIM_INSTRUCTION, run_shift, NULL },
	{ 0x08, SIM_INSTRUCTION, run_display_control, run_extended_function_set },
	{ 0x04, SIM_INSTRUCTION, run_entry_mode, NULL },
	{ 0x02, SIM_HOME, run_home, NULL },
	{ 0x01, SIM_CLEAR, run_clear, run_clear },
	{ 0x00, SIM_INSTRUCTION, NULL, NULL },
};

bool sim_is_function_set(uint8_t code)
{
	return (code & 0xe0) == 0x20;
}

enum sim_duration sim_execute(struct sim_controller *controller, uint8_t code)
{
	const struct sim_instruction *instruction = instructions;
	void (*run)(struct sim_controller *, uint8_t);

	while (code < instruction->lowest_code)
		instruction++;
	run = controller->modes.extended ? instruction->run_extended : instruction->run;
	if (run)
		run(controller, code);
	if (!sim_is_function_set(code))
		controller->lines_locked = true;
	controller->counts.instructions++;
	return instruction->duration;
}

void sim_write_ram(struct sim_controller *controller, uint8_t byte)
{
	struct sim_modes *modes = &controller->modes;

	if (address_exists(controller))
		*addressed_byte(controller) = byte;
	else
		controller->violations.undefined++;
	controller->data_register = byte;
	step_address(controller, modes->increment);

	if (controller->in_cgram) {
		controller->counts.cgram_writes++;
		return;
	}
	controller->counts.ddram_writes++;
	if (modes->shift_on_write)
		shift_display(controller, modes->increment);
}

void sim_finish_read(struct sim_controller *controller)
{
	if (!address_exists(controller))
		controller->violations.undefined++;
	step_address(controller, controller->modes.increment);
	controller->data_register = *addressed_byte(controller);
}

int sim_controller_shown_address(const struct sim_controller *controller, uint8_t home)
{
	struct sim_layout layout = layout_of(controller);
	int offset = home % layout.stride;
	/* In one-line mode the second line's dots are not driven at all. */
	bool undriven = layout.stride == SIM_DDRAM_ADDRESSES && home >= 0x40;

	if (controller->modes.graphic || undriven || offset >= layout.length)
		return -1;
	return home - offset + (offset + controller->modes.shift) % layout.length;
}
