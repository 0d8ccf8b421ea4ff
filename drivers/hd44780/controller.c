/* controller.c - speaks the instruction set to one controller, over any bus. */
#include "drivers/hd44780/controller.h"

#include "drivers/hd44780/plan.h"

enum instruction {
	CLEAR = 0x01,
	HOME = 0x02,
	ENTRY_MODE = 0x04,
	ENTRY_INCREMENT = 0x02,
	DISPLAY_CONTROL = 0x08,
	DISPLAY_ON = 0x04,
	DISPLAY_UNDERLINE = 0x02,
	DISPLAY_BLINK = 0x01,
	CURSOR_RIGHT = 0x14,
	FUNCTION_SET = 0x20,
	FUNCTION_EIGHT_BIT = 0x10,
	FUNCTION_TWO_LINES = 0x08,

	KS0073_FUNCTION_EXTENDED = 0x04,
	KS0073_FOUR_LINES = 0x09,
	WINSTAR_TEXT_MODE = 0x13,
	WINSTAR_POWER_ON = 0x04,
};

#define FIRST_RESET_WAIT  (4100 * MICROSECOND)
#define SECOND_RESET_WAIT (100 * MICROSECOND)

#define WINSTAR_CLEAR_WAIT    (6200 * MICROSECOND)
#define WINSTAR_RESYNC_PULSES 5
#define WINSTAR_POWER_FROM    500 /* brightness */

/*
 * Where a check puts the counter. The status then reads 0x0f, which one out of
 * step cannot give: in 8-bit mode both nibbles are the same, and with the
 * nibbles swapped it would have to be busy at an address that does not exist.
 */
#define CHECK_LOCATION (RAM_DDRAM + 0x0f)

#define END_OF_FIRST_LINE    (RAM_DDRAM + 0x27)
#define START_OF_SECOND_LINE (RAM_DDRAM + 0x40)

static const uint8_t cursor_bits[] = {
	[CURSOR_OFF] = 0,
	[CURSOR_UNDERLINE] = DISPLAY_UNDERLINE,
	[CURSOR_BLOCK] = DISPLAY_BLINK,
};

static struct bus_word word_of(const struct controller *controller, bool is_data, uint8_t value)
{
	const struct timing *timing = &controller->settings->timing;

	return (struct bus_word){
		.value = value,
		.controller = controller->index,
		.is_data = is_data,
		.wait = !is_data && value < ENTRY_MODE ? timing->clear : timing->step,
	};
}

static void instruct(struct controller *controller, uint8_t instruction)
{
	controller->bus->ops->write(controller->bus, word_of(controller, false, instruction));
}

static void pulse(struct controller *controller, uint8_t value, nsec_t wait)
{
	const struct bus_word word = {
		.value = value, .controller = controller->index, .one_pulse = true, .wait = wait
	};

	controller->bus->ops->write(controller->bus, word);
}

static void take_step(struct controller *controller, struct step step)
{
	controller->bus->ops->write(controller->bus, word_of(controller, step.is_data, step.value));
	shadow_follow(&controller->shadow, controller->lines, step);
}

/* If RW is grounded after all, this writes 0xff, and so it waits as that would. */
static uint8_t read_back(struct controller *controller, bool is_data)
{
	return controller->bus->ops->read(controller->bus, word_of(controller, is_data, 0xff));
}

static uint8_t function_set(const struct controller *controller, int brightness)
{
	const struct controller_settings *settings = controller->settings;
	uint8_t code = FUNCTION_SET;

	if (controller->bus->eight_bit)
		code |= FUNCTION_EIGHT_BIT;
	if (controller->lines != DDRAM_ONE_LINE)
		code |= FUNCTION_TWO_LINES;
	/* A PT6314 counts down from full brightness, in quarters. */
	if (settings->model == MODEL_PT6314_VFD)
		return code | (3 - MIN(brightness / 250, 3));
	return code | settings->font_bank;
}

/* The instruction that sets the brightness, or 0 if the model has none. */
static uint8_t brightness_instruction(const struct controller *controller, int brightness)
{
	if (controller->settings->model == MODEL_WINSTAR_OLED)
		return WINSTAR_TEXT_MODE |
		       (brightness >= WINSTAR_POWER_FROM ? WINSTAR_POWER_ON : 0);
	if (controller->settings->model == MODEL_PT6314_VFD)
		return function_set(controller, brightness);
	return 0;
}

/*
 * Three pulses lead from any state to 8-bit mode, and the fourth leaves it. The
 * first may complete a stray instruction, such as Home.
 */
static void reach_four_bit_mode(struct controller *controller, uint8_t function)
{
	const struct timing *timing = &controller->settings->timing;

	pulse(controller, function | FUNCTION_EIGHT_BIT, MAX(FIRST_RESET_WAIT, 2 * timing->clear));
	pulse(controller, function | FUNCTION_EIGHT_BIT, MAX(SECOND_RESET_WAIT, 2 * timing->step));
	pulse(controller, function | FUNCTION_EIGHT_BIT, timing->step);
	pulse(controller, function & ~FUNCTION_EIGHT_BIT, timing->step);
}

/* On a WS0010 that stray instruction could set a test bit, so it has a way of its own. */
static void resync_winstar(struct controller *controller, uint8_t function)
{
	const struct timing *timing = &controller->settings->timing;

	for (int i = 0; i < WINSTAR_RESYNC_PULSES; i++)
		pulse(controller, 0x00, timing->step);
	pulse(controller, function & ~FUNCTION_EIGHT_BIT, timing->clear);
}

void controller_resync(struct controller *controller, int brightness)
{
	const struct controller_settings *settings = controller->settings;
	uint8_t function = function_set(controller, brightness);

	if (settings->model == MODEL_WINSTAR_OLED)
		resync_winstar(controller, function);
	else
		reach_four_bit_mode(controller, function);
	/*
	 * Even an 8-bit bus comes by way of 4-bit mode, since the number of lines
	 * is only sure to change together with the width.
	 */
	pulse(controller, function, 0);
	pulse(controller, (uint8_t)(function << 4), settings->timing.step);
	if (settings->extended) {
		instruct(controller, function | KS0073_FUNCTION_EXTENDED);
		instruct(controller, KS0073_FOUR_LINES);
		instruct(controller, function);
	}
	instruct(controller, HOME); /* undoes any shift of the display */
	instruct(controller, ENTRY_MODE | ENTRY_INCREMENT);

	shadow_forget(&controller->shadow);
	controller->display_control = 0;
	controller->brightness_instruction = 0;
	controller->light_instructions = 0;
}

/* This is done once, so it can afford to wait for a Winstar that the config does not name. */
void controller_clear(struct controller *controller)
{
	struct bus_word clear = word_of(controller, false, CLEAR);

	clear.wait = MAX(clear.wait, WINSTAR_CLEAR_WAIT);
	controller->display_control = DISPLAY_CONTROL;
	instruct(controller, DISPLAY_CONTROL);
	controller->bus->ops->write(controller->bus, clear);
	ram_fill(&controller->shadow.ram, RAM_DDRAM, ' ');
	controller->shadow.counter = RAM_DDRAM;
}

static void instruct_if_new(struct controller *controller, uint8_t *last, uint8_t instruction)
{
	if (instruction != *last)
		instruct(controller, instruction);
	*last = instruction;
}

static void switch_light(struct controller *controller, bool lit)
{
	uint32_t instructions = controller->settings->light_instructions[lit];

	if (instructions == controller->light_instructions)
		return;
	controller->light_instructions = instructions;
	for (int shift = 24; shift >= 0; shift -= 8)
		if ((uint8_t)(instructions >> shift))
			instruct(controller, (uint8_t)(instructions >> shift));
	controller->shadow.counter = RAM_NOWHERE; /* what they do is not known */
}

static void write_ram(struct controller *controller, const struct contents *contents)
{
	const struct bus *bus = controller->bus;
	const struct plan_rules rules = {
		.lines = controller->lines,
		.costs = bus->ops->costs(bus, controller->settings->timing.step),
		.rs = bus->rs,
		.keeps_faults_visible = controller->is_checked && !bus->eight_bit,
	};
	struct plan plan;

	plan_update(&plan, &rules, &controller->shadow, &contents->ram, contents->cursor);
	for (size_t i = 0; i < plan.count; i++)
		take_step(controller, plan.steps[i]);
}

void controller_show(struct controller *controller, const struct contents *contents)
{
	instruct_if_new(controller, &controller->brightness_instruction,
			brightness_instruction(controller, contents->brightness));
	switch_light(controller, contents->lit);
	write_ram(controller, contents);
	instruct_if_new(controller, &controller->display_control,
			DISPLAY_CONTROL | (contents->display_on ? DISPLAY_ON : 0) |
				cursor_bits[contents->cursor_style]);
}

/* Returns where the counter reads back as being. */
static int read_counter(struct controller *controller)
{
	controller->shadow.counter = RAM_NOWHERE;
	return RAM_DDRAM + read_back(controller, false);
}

static int step_past_first_line(struct controller *controller)
{
	instruct(controller, END_OF_FIRST_LINE);
	instruct(controller, CURSOR_RIGHT);
	return read_counter(controller);
}

enum ddram_lines controller_measure_lines(struct controller *controller)
{
	int next = step_past_first_line(controller);

	if (next == START_OF_SECOND_LINE)
		return DDRAM_TWO_LINES;
	return next == END_OF_FIRST_LINE + 1 ? DDRAM_UNBROKEN : controller->lines;
}

bool controller_check(struct controller *controller)
{
	/* An 8-bit bus is in step even after a reset, which shows only in the one-line mode. */
	if (controller->bus->eight_bit && controller->lines == DDRAM_TWO_LINES)
		return step_past_first_line(controller) == START_OF_SECOND_LINE;

	instruct(controller, CHECK_LOCATION);
	if (read_counter(controller) != CHECK_LOCATION)
		return false;
	controller->shadow.counter = CHECK_LOCATION;
	return true;
}

bool controller_holds(struct controller *controller, const struct contents *contents)
{
	controller->shadow.counter = RAM_NOWHERE;
	for (int location = RAM_CGRAM; location < RAM_LOCATIONS; location++) {
		if (contents->ram.at[location] == RAM_ANY)
			continue;
		instruct(controller, (uint8_t)location);
		if (read_back(controller, true) != contents->ram.at[location])
			return false;
	}
	return true;
}
