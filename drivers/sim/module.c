/* module.c - a simulated panel's wiring, and what its cells show. */
#include "drivers/sim/module.h"

#include "base/macros.h"

#define DATA_PINS	    8
#define CONTROLLER_CELLS    80
#define SECOND_LINE_ADDRESS 0x40

struct sim_geometry sim_geometry(enum sim_part part, int cols, int rows)
{
	if (cols * rows > CONTROLLER_CELLS)
		return (struct sim_geometry){ cols, rows, { 0x00, 0x40, 0x00, 0x40 } };
	if (part == SIM_KS0073 && rows > 2)
		return (struct sim_geometry){ cols, rows, { 0x00, 0x20, 0x40, 0x60 } };
	return (struct sim_geometry){ cols, rows, { 0x00, 0x40, cols, 0x40 + cols } };
}

struct sim_wiring sim_wiring(int rs, int rw, int enable, int light, int d4)
{
	return (struct sim_wiring){
		.rs = rs,
		.rw = rw,
		.enable = { enable, SIM_UNWIRED },
		.light = light,
		.data = { SIM_UNWIRED, SIM_UNWIRED, SIM_UNWIRED, SIM_UNWIRED, d4, d4 + 1, d4 + 2,
			  d4 + 3 },
	};
}

static uint64_t line_mask(int line)
{
	return line == SIM_UNWIRED ? 0 : UINT64_C(1) << line;
}

/* The host's lines at the given data pins. */
static uint64_t data_lines(const struct sim_wiring *wiring, uint8_t pins)
{
	uint64_t lines = 0;

	for (int pin = 0; pin < DATA_PINS; pin++)
		if (pins >> pin & 1)
			lines |= line_mask(wiring->data[pin]);
	return lines;
}

/* Every input but E has a pull-up inside the controller. */
static struct sim_pins pins_of(const struct sim_module *module, int index)
{
	const struct sim_wiring *wiring = &module->wiring;
	uint64_t low = module->lines.driven & ~module->lines.high;
	struct sim_pins pins = {
		.rs = !(low & line_mask(wiring->rs)),
		.rw = ~low & line_mask(wiring->rw),
		.enable = module->lines.high & line_mask(wiring->enable[index]),
	};

	for (int pin = 0; pin < DATA_PINS; pin++)
		if (!(low & line_mask(wiring->data[pin])))
			pins.data |= 1U << pin;
	if (wiring->low_data_grounded)
		pins.data &= 0xf0;
	return pins;
}

int sim_module_controller_count(const struct sim_module *module)
{
	return module->geometry.cols * module->geometry.rows > CONTROLLER_CELLS ? 2 : 1;
}

int sim_module_controller_of(const struct sim_module *module, int row)
{
	return sim_module_controller_count(module) == 2 ? row / 2 : 0;
}

void sim_module_init(struct sim_module *module, nsec_t now, enum sim_part part,
		     struct sim_geometry geometry, struct sim_wiring wiring)
{
	const struct sim_controller controller = { part, SIM_SLOWEST_KHZ };

	*module =
		(struct sim_module){ geometry, wiring, .controllers = { controller, controller } };
	sim_module_power_on(module, now);
}

void sim_module_power_on(struct sim_module *module, nsec_t now)
{
	for (int i = 0; i < sim_module_controller_count(module); i++)
		sim_controller_power_on(&module->controllers[i], now, pins_of(module, i));
}

static void count_change(unsigned *count, unsigned *last, unsigned value)
{
	*count += value != *last;
	*last = value;
}

static void watch_controller(struct sim_visible *visible, struct sim_look *look,
			     const struct sim_controller *controller, nsec_t now)
{
	const struct sim_modes *modes = &controller->modes;
	bool cursor_on = modes->display_on && (modes->underline || modes->blink);

	count_change(&visible->line_mode, &look->line_mode,
		     modes->two_lines | modes->four_lines << 1 | modes->tall_font << 2 |
			     modes->graphic << 3 | modes->font_bank << 4 | modes->shift << 8);
	count_change(&visible->brightness, &look->brightness,
		     modes->power_off | modes->dimming << 1);
	visible->display += modes->display_on != look->display_on;
	look->display_on = modes->display_on;

	if (cursor_on && !look->cursor_on && look->cursor)
		visible->longest_cursor_gap =
			MAX(visible->longest_cursor_gap, now - look->cursor_hidden_at);
	if (!cursor_on && look->cursor_on)
		look->cursor_hidden_at = now;
	look->cursor_on = cursor_on;
	if (cursor_on)
		count_change(&visible->cursor, &look->cursor,
			     modes->underline | modes->blink << 1 | controller->in_cgram << 2 |
				     controller->address << 3);
}

void sim_module_watch(struct sim_module *module, nsec_t now)
{
	for (int i = 0; i < sim_module_controller_count(module); i++)
		watch_controller(&module->visible, &module->looks[i], &module->controllers[i], now);
	module->visible.light += sim_module_lit(module) != module->was_lit;
	module->was_lit = sim_module_lit(module);
}

void sim_module_drive(struct sim_module *module, nsec_t now, struct sim_lines lines)
{
	uint64_t driven = lines.driven;

	module->lines = lines;
	for (int i = 0; i < sim_module_controller_count(module); i++) {
		struct sim_controller *controller = &module->controllers[i];
		uint64_t outputs;

		sim_controller_drive(controller, now, pins_of(module, i));
		outputs = data_lines(&module->wiring, sim_controller_outputs(controller));
		if (outputs & driven)
			controller->violations.contention++;
		driven |= outputs;
	}
	sim_module_watch(module, now);
}

uint64_t sim_module_sample(struct sim_module *module, nsec_t now)
{
	const struct sim_wiring *wiring = &module->wiring;
	uint64_t undriven = ~module->lines.driven;
	uint64_t levels = module->lines.high | (data_lines(wiring, 0xff) & undriven);

	/* A transistor that turns on with a high base holds a mere pull-up down. */
	if (wiring->light_active_low == wiring->light_misreads)
		levels &= ~(line_mask(wiring->light) & undriven);

	for (int i = 0; i < sim_module_controller_count(module); i++) {
		struct sim_controller *controller = &module->controllers[i];
		uint8_t byte = sim_controller_sample(controller, now);

		levels &= ~data_lines(wiring, sim_controller_outputs(controller) & ~byte);
	}
	return levels;
}

int sim_module_address(const struct sim_module *module, int col, int row)
{
	const struct sim_geometry *geometry = &module->geometry;
	int half = geometry->cols / 2;
	int home = geometry->split && col >= half ? SECOND_LINE_ADDRESS + col - half
						  : geometry->row_starts[row] + col;

	return sim_controller_shown_address(
		&module->controllers[sim_module_controller_of(module, row)],
		home % SIM_DDRAM_ADDRESSES);
}

uint8_t sim_module_code(const struct sim_module *module, int col, int row)
{
	int address = sim_module_address(module, col, row);

	if (address < 0)
		return ' ';
	return module->controllers[sim_module_controller_of(module, row)].ddram[address];
}

bool sim_module_lit(const struct sim_module *module)
{
	uint64_t line = line_mask(module->wiring.light);

	if (!line)
		return true;
	if (module->wiring.light_active_low)
		return module->lines.driven & ~module->lines.high & line;
	return module->lines.high & line;
}

struct sim_violations sim_module_violations(const struct sim_module *module)
{
	const struct sim_violations *a = &module->controllers[0].violations;
	const struct sim_violations *b = &module->controllers[1].violations;

	return (struct sim_violations){
		.busy = a->busy + b->busy,
		.setup = a->setup + b->setup,
		.hold = a->hold + b->hold,
		.pulse = a->pulse + b->pulse,
		.early_read = a->early_read + b->early_read,
		.contention = a->contention + b->contention,
		.undefined = a->undefined + b->undefined,
	};
}

struct sim_counts sim_module_counts(const struct sim_module *module)
{
	const struct sim_counts *a = &module->controllers[0].counts;
	const struct sim_counts *b = &module->controllers[1].counts;

	return (struct sim_counts){
		.instructions = a->instructions + b->instructions,
		.ddram_writes = a->ddram_writes + b->ddram_writes,
		.cgram_writes = a->cgram_writes + b->cgram_writes,
		.reads = a->reads + b->reads,
		.clears = a->clears + b->clears,
		.blankings = a->blankings + b->blankings,
	};
}
