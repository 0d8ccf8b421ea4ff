/* controller.c - speaks the instruction set to one controller, over any link. */
#include "drivers/hd44780/controller.h"

#include "drivers/hd44780/plan.h"

enum controller_instruction {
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
	WINSTAR_TEXT_MODE_ON = 0x17,
};

#define FIRST_RESET_WAIT  (4100 * MICROSECOND)
#define SECOND_RESET_WAIT (100 * MICROSECOND)

#define WINSTAR_CLEAR_WAIT    (6200 * MICROSECOND)
#define WINSTAR_RESYNC_PULSES 5

/*
 * Where a check puts the counter. The status then reads 0x0f, which one out of
 * sync cannot give: in 8-bit mode both nibbles are the same, and with the
 * nibbles swapped it would have to be busy at an address that does not exist.
 */
#define CHECK_LOCATION (RAM_DDRAM + 0x0f)

#define END_OF_FIRST_LINE    (RAM_DDRAM + 0x27)
#define START_OF_SECOND_LINE (RAM_DDRAM + 0x40)

#define CURSOR_BITS (DISPLAY_UNDERLINE | DISPLAY_BLINK)

static const uint8_t cursor_bits[] = {
	[CURSOR_OFF] = 0,
	[CURSOR_UNDERLINE] = DISPLAY_UNDERLINE,
	[CURSOR_BLOCK] = DISPLAY_BLINK,
};

static struct link_word make_word(const struct controller *controller, bool is_data, uint8_t value)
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
	struct link_word word = make_word(controller, false, instruction);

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

static void send_step(struct controller *controller, struct ram_step step)
{
	controller->link->ops->write(controller->link,
				     make_word(controller, step.is_data, step.value));
	ram_shadow_apply(&controller->shadow, controller->lines, step);
}

/* With RW grounded this is a write of 0xff, so allow a write's time. */
static uint8_t read_back(struct controller *controller, bool is_data)
{
	return controller->link->ops->read(controller->link, make_word(controller, is_data, 0xff));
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

static bool is_function_set(uint32_t code)
{
	return code >= FUNCTION_SET && code < RAM_CGRAM;
}

/* The cursor follows the address counter, so it must be off while that moves. */
static void hide_cursor(struct controller *controller)
{
	if (!(controller->display_control & CURSOR_BITS))
		return;
	controller->display_control &= ~(uint32_t)CURSOR_BITS;
	instruct(controller, (uint8_t)controller->display_control);
}

/* Backlight=internalCmds */

/*
 * Returns the user's light instructions without any display control, which would
 * fight with ours, and sets `blanks` if that turns the display off. After a
 * function set the same codes may mean something else, and are left in.
 */
static uint32_t light_instructions(const struct controller_settings *settings, bool lit,
				   bool *blanks)
{
	uint32_t packed = settings->light_instructions[lit];

	*blanks = false;
	for (int shift = 24; shift >= 0 && !is_function_set(packed >> shift & 0xff); shift -= 8) {
		if ((packed >> shift & 0xf8) == DISPLAY_CONTROL) {
			*blanks = !(packed >> shift & DISPLAY_ON);
			packed &= ~(UINT32_C(0xff) << shift);
		}
	}
	return packed;
}

bool controller_light_blanks(const struct controller_settings *settings, bool lit)
{
	bool blanks;

	light_instructions(settings, lit, &blanks);
	return blanks;
}

/* Nibble sync */

/*
 * The datasheet's reset. Three pulses lead from any state to 8-bit mode, and the
 * fourth leaves it. The first may complete a stray instruction, such as Home.
 * On a 4-bit link a working controller takes the first two as 0x33: one line.
 */
static void sync_by_reset(struct controller *controller, uint8_t function)
{
	const struct controller_timing *timing = &controller->settings->timing;

	pulse(controller, function | FUNCTION_EIGHT_BIT, MAX(FIRST_RESET_WAIT, 2 * timing->clear));
	pulse(controller, function | FUNCTION_EIGHT_BIT, MAX(SECOND_RESET_WAIT, 2 * timing->step));
	pulse(controller, function | FUNCTION_EIGHT_BIT, timing->step);
	pulse(controller, function & ~FUNCTION_EIGHT_BIT, timing->step);
}

/*
 * The nibbles 8 3 8 3 8 3 8 2. To a controller in sync they are four DDRAM
 * addresses, so it never leaves its modes. One that is a nibble out reads 0x38
 * and enters 8-bit mode, and to one in 8-bit mode the 3s and the 2 are the reset.
 * So from each of its 17 other states it comes back to sync, without passing
 * through one-line mode as it would in the datasheet's reset.
 */
static void sync_by_addresses(struct controller *controller)
{
	const nsec_t step = controller->settings->timing.step;
	const nsec_t waits[] = { FIRST_RESET_WAIT, SECOND_RESET_WAIT, 0, 0 };

	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		pulse(controller, RAM_DDRAM, step);
		pulse(controller, i + 1 < ARRAY_SIZE(waits) ? 0x30 : 0x20, MAX(waits[i], step));
	}
}

/* A WS0010's own way, since the reset's stray instruction could set its test bit. */
static void sync_by_zeros(struct controller *controller, uint8_t function)
{
	const struct controller_timing *timing = &controller->settings->timing;

	for (int i = 0; i < WINSTAR_RESYNC_PULSES; i++)
		pulse(controller, 0x00, timing->step);
	pulse(controller, function & ~FUNCTION_EIGHT_BIT, timing->clear);
}

/*
 * Even an 8-bit link comes by way of 4-bit mode, since the number of lines is
 * only sure to change together with the width. There each pulse carries all the
 * bits of the function set, so the reset changes nothing that can be seen.
 */
static void sync_and_set_function(struct controller *controller, uint8_t function, bool cold)
{
	if (controller->is_ws0010)
		sync_by_zeros(controller, function);
	else if (cold || controller->link->eight_bit)
		sync_by_reset(controller, function);
	else
		sync_by_addresses(controller);
	pulse(controller, function, 0);
	pulse(controller, (uint8_t)(function << 4), controller->settings->timing.step);
}

/* A firmware's own function set has the right width, but no font, brightness or extended mode. */
static bool needs_function_set(const struct controller *controller)
{
	const struct controller_settings *settings = controller->settings;

	return controller->link->start != LINK_START_FIRMWARE || settings->font_bank ||
	       settings->extended || settings->model->function_bits;
}

static void set_function(struct controller *controller, uint8_t function,
			 enum controller_state state)
{
	bool cold = state == CONTROLLER_COLD;

	if (state == CONTROLLER_IN_SYNC) {
		instruct(controller, function);
	} else if (controller->link->start == LINK_START_PULSES) {
		sync_and_set_function(controller, function, cold);
	} else {
		/* An adapter that was left in mid-instruction misreads the first. */
		controller_instruct(controller, function, cold ? FIRST_RESET_WAIT : 0);
		controller_instruct(controller, function, cold ? SECOND_RESET_WAIT : 0);
	}
}

/* Modes and contents */

/* Noise can leave one in graphic mode. The cure only moves the counter of any other controller. */
static bool may_be_undeclared_ws0010(const struct controller *controller)
{
	return !controller->settings->model->is_ws0010 && controller->lines != DDRAM_TWO_LINES &&
	       controller->link->start == LINK_START_PULSES;
}

void controller_set_modes(struct controller *controller, enum controller_state state)
{
	const struct controller_settings *settings = controller->settings;
	bool cold = state == CONTROLLER_COLD;
	/* The user's light instructions may set the brightness, which must not blip. */
	uint32_t user_light = cold ? 0 : controller->light_instructions;
	uint8_t function = controller_function_set(controller);

	if (is_function_set(user_light) && !((user_light ^ function) & FUNCTION_EIGHT_BIT))
		function = (uint8_t)user_light;
	if (!cold)
		hide_cursor(controller);
	if (needs_function_set(controller))
		set_function(controller, function, state);
	if (settings->model->set_up)
		settings->model->set_up(controller, cold);
	if (settings->extended) {
		instruct(controller, function | KS0073_FUNCTION_EXTENDED);
		instruct(controller, KS0073_FOUR_LINES);
		instruct(controller, function);
	}
	instruct(controller, HOME); /* undoes any shift of the display */
	if (may_be_undeclared_ws0010(controller) && !user_light)
		instruct(controller, WINSTAR_TEXT_MODE_ON);
	instruct(controller, ENTRY_MODE | ENTRY_INCREMENT);

	controller->shadow.counter = RAM_NOWHERE;
	controller->display_control = controller->light_instructions = 0;
	if (!user_light)
		controller->level_instructions = 0;
	if (cold)
		controller_forget(controller, 0, RAM_LOCATIONS);
}

void controller_forget(struct controller *controller, int first, int end)
{
	for (int location = first; location < end; location++)
		controller->shadow.ram.at[location] = RAM_ANY;
}

/* Waits as long as a WS0010 needs, in case it is an undeclared one: this is done only once. */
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
	bool has_nibbles = link->start == LINK_START_PULSES && !link->eight_bit;
	const struct plan_rules rules = {
		.lines = controller->lines,
		.costs = link->ops->costs(link, controller->settings->timing.step),
		.rs = link->rs,
		.row_length = link->row_length,
		.avoids_low_nibble_2 = has_nibbles && controller->heals,
	};
	struct plan plan;

	plan_update(&plan, &rules, &controller->shadow, &contents->ram, contents->cursor);
	if (plan.count > 1)
		hide_cursor(controller);
	for (size_t i = 0; i < plan.count; i++)
		send_step(controller, plan.steps[i]);
	controller->shadow.counter = plan.counter;
}

void controller_show(struct controller *controller, const struct controller_contents *contents)
{
	const struct controller_settings *settings = controller->settings;
	bool blanks;

	if (settings->model->level_instructions)
		instruct_if_new(controller, &controller->level_instructions,
				settings->model->level_instructions(controller));
	if (instruct_if_new(controller, &controller->light_instructions,
			    light_instructions(settings, contents->lit, &blanks)))
		controller->shadow.counter = RAM_NOWHERE; /* what they do is not known */
	write_ram(controller, contents);
	instruct_if_new(controller, &controller->display_control,
			DISPLAY_CONTROL | (contents->display_on ? DISPLAY_ON : 0) |
				cursor_bits[contents->cursor_style]);
}

/* Reads the address counter, as a DDRAM location. */
static int read_counter(struct controller *controller)
{
	controller->shadow.counter = RAM_NOWHERE;
	return RAM_DDRAM + read_back(controller, false);
}

static int step_past_first_line(struct controller *controller)
{
	hide_cursor(controller);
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

bool controller_check_lines(struct controller *controller)
{
	if (controller->lines == DDRAM_TWO_LINES)
		return step_past_first_line(controller) == START_OF_SECOND_LINE;
	return controller->lines != DDRAM_ONE_LINE ||
	       step_past_first_line(controller) == END_OF_FIRST_LINE + 1;
}

bool controller_check(struct controller *controller)
{
	/* An 8-bit bus is in sync even after a reset, which shows only in the one-line mode. */
	if (controller->link->eight_bit && controller->lines == DDRAM_TWO_LINES)
		return controller_check_lines(controller);

	hide_cursor(controller);
	instruct(controller, CHECK_LOCATION);
	if (read_counter(controller) != CHECK_LOCATION)
		return false;
	controller->shadow.counter = CHECK_LOCATION;
	return true;
}

bool controller_verify_ram(struct controller *controller,
			   const struct controller_contents *contents)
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
