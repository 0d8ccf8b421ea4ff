/* controller.c - speaks the instruction set to one controller, over any link. */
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
};

#define FIRST_RESET_WAIT  (4100 * MICROSECOND)
#define SECOND_RESET_WAIT (100 * MICROSECOND)

#define WINSTAR_CLEAR_WAIT    (6200 * MICROSECOND)
#define WINSTAR_RESYNC_PULSES 5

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

static struct link_word word_of(const struct controller *controller, bool is_data, uint8_t value)
{
	const struct controller_timing *timing = &controller->settings->timing;

	return (struct link_word){
		.value = value,
		.controller = controller->index,
		.is_data = is_data,
		.wait = !is_data && value < ENTRY_MODE ? timing->clear : timing->step,
	};
}

void controller_instruct(struct controller *controller, uint8_t instruction, nsec_t wait)
{
	struct link_word word = word_of(controller, false, instruction);

	word.wait = MAX(word.wait, wait);
	controller->link->ops->write(controller->link, word);
}

static void instruct(struct controller *controller, uint8_t instruction)
{
	controller_instruct(controller, instruction, 0);
}

static void pulse(struct controller *controller, uint8_t value, nsec_t wait)
{
	const struct link_word word = {
		.value = value, .controller = controller->index, .one_pulse = true, .wait = wait
	};

	controller->link->ops->write(controller->link, word);
}

static void take_step(struct controller *controller, struct step step)
{
	controller->link->ops->write(controller->link,
				     word_of(controller, step.is_data, step.value));
	shadow_follow(&controller->shadow, controller->lines, step);
}

/* If RW is grounded after all, this writes 0xff, and so it waits as that would. */
static uint8_t read_back(struct controller *controller, bool is_data)
{
	return controller->link->ops->read(controller->link, word_of(controller, is_data, 0xff));
}

uint8_t controller_function_set(const struct controller *controller)
{
	const struct controller_settings *settings = controller->settings;
	uint8_t code = FUNCTION_SET;

	if (controller->link->eight_bit)
		code |= FUNCTION_EIGHT_BIT;
	if (controller->lines != DDRAM_ONE_LINE)
		code |= FUNCTION_TWO_LINES;
	if (settings->model->function_bits)
		return code | settings->model->function_bits(controller);
	return code | settings->font_bank;
}

/*
 * Three pulses lead from any state to 8-bit mode, and the fourth leaves it. The
 * first may complete a stray instruction, such as Home.
 */
static void reach_four_bit_mode(struct controller *controller, uint8_t function)
{
	const struct controller_timing *timing = &controller->settings->timing;

	pulse(controller, function | FUNCTION_EIGHT_BIT, MAX(FIRST_RESET_WAIT, 2 * timing->clear));
	pulse(controller, function | FUNCTION_EIGHT_BIT, MAX(SECOND_RESET_WAIT, 2 * timing->step));
	pulse(controller, function | FUNCTION_EIGHT_BIT, timing->step);
	pulse(controller, function & ~FUNCTION_EIGHT_BIT, timing->step);
}

/* On a WS0010 that stray instruction could set a test bit, so it has a way of its own. */
static void resync_winstar(struct controller *controller, uint8_t function)
{
	const struct controller_timing *timing = &controller->settings->timing;

	for (int i = 0; i < WINSTAR_RESYNC_PULSES; i++)
		pulse(controller, 0x00, timing->step);
	pulse(controller, function & ~FUNCTION_EIGHT_BIT, timing->clear);
}

static void set_function_by_pulses(struct controller *controller, uint8_t function)
{
	const struct controller_settings *settings = controller->settings;

	if (settings->model->is_ws0010)
		resync_winstar(controller, function);
	else
		reach_four_bit_mode(controller, function);
	/*
	 * Even an 8-bit bus comes by way of 4-bit mode, since the number of lines
	 * is only sure to change together with the width.
	 */
	pulse(controller, function, 0);
	pulse(controller, (uint8_t)(function << 4), settings->timing.step);
}

void controller_resync(struct controller *controller, bool cold)
{
	const struct controller_settings *settings = controller->settings;
	uint8_t function = controller_function_set(controller);

	if (controller->link->start == LINK_START_PULSES) {
		set_function_by_pulses(controller, function);
	} else {
		/* An adapter that was left in mid-instruction misreads the first. */
		controller_instruct(controller, function, cold ? FIRST_RESET_WAIT : 0);
		controller_instruct(controller, function, cold ? SECOND_RESET_WAIT : 0);
	}
	if (settings->model->set_up)
		settings->model->set_up(controller, cold);
	if (settings->extended) {
		instruct(controller, function | KS0073_FUNCTION_EXTENDED);
		instruct(controller, KS0073_FOUR_LINES);
		instruct(controller, function);
	}
	instruct(controller, HOME); /* undoes any shift of the display */
	instruct(controller, ENTRY_MODE | ENTRY_INCREMENT);

	shadow_forget(&controller->shadow);
	controller->display_control = 0;
	controller->level_instructions = 0;
	controller->light_instructions = 0;
}

/* This is done once, so it can afford to wait for a Winstar that the config does not name. */
void controller_clear(struct controller *controller)
{
	controller->display_control = DISPLAY_CONTROL;
	instruct(controller, DISPLAY_CONTROL);
	controller_instruct(controller, CLEAR, WINSTAR_CLEAR_WAIT);
	ram_fill(&controller->shadow.ram, RAM_DDRAM, ' ');
	controller->shadow.counter = RAM_DDRAM;
}

/* Sends packed instructions, unless they are those last sent. Returns whether it did. */
static bool instruct_if_new(struct controller *controller, uint32_t *last, uint32_t instructions)
{
	if (instructions == *last)
		return false;
	*last = instructions;
	for (int shift = 24; shift >= 0; shift -= 8)
		if ((uint8_t)(instructions >> shift))
			instruct(controller, (uint8_t)(instructions >> shift));
	return true;
}

static void write_ram(struct controller *controller, const struct controller_contents *contents)
{
	const struct link *link = controller->link;
	const struct plan_rules rules = {
		.lines = controller->lines,
		.costs = link->ops->costs(link, controller->settings->timing.step),
		.rs = link->rs,
		.keeps_faults_visible = controller->is_checked && !link->eight_bit,
	};
	struct plan plan;

	plan_update(&plan, &rules, &controller->shadow, &contents->ram, contents->cursor);
	for (size_t i = 0; i < plan.count; i++)
		take_step(controller, plan.steps[i]);
}

void controller_show(struct controller *controller, const struct controller_contents *contents)
{
	const struct controller_settings *settings = controller->settings;

	if (settings->model->level_instructions)
		instruct_if_new(controller, &controller->level_instructions,
				settings->model->level_instructions(controller));
	if (instruct_if_new(controller, &controller->light_instructions,
			    settings->light_instructions[contents->lit]))
		controller->shadow.counter = RAM_NOWHERE; /* what they do is not known */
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
	if (controller->link->eight_bit && controller->lines == DDRAM_TWO_LINES)
		return step_past_first_line(controller) == START_OF_SECOND_LINE;

	instruct(controller, CHECK_LOCATION);
	if (read_counter(controller) != CHECK_LOCATION)
		return false;
	controller->shadow.counter = CHECK_LOCATION;
	return true;
}

bool controller_holds(struct controller *controller, const struct controller_contents *contents)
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
