/* render.c - the dots that a simulated panel shows. */
#include "drivers/charset/rom.h"
#include "drivers/sim/module.h"

/* CGRAM stores whole bytes, of which the panel shows the low bits. */
static void read_glyphs(const struct sim_controller *controller,
			struct canvas_bitmap glyphs[CGRAM_SLOTS])
{
	for (int i = 0; i < SIM_CGRAM_ADDRESSES; i++)
		glyphs[i / CELL_HEIGHT].rows[i % CELL_HEIGHT] =
			controller->cgram[i] & ((1U << CELL_WIDTH) - 1);
}

static enum cursor_style cursor_style_at(const struct sim_controller *controller, int address)
{
	const struct sim_modes *modes = &controller->modes;

	if (!modes->display_on || controller->in_cgram || controller->address != address)
		return CURSOR_OFF;
	return modes->blink ? CURSOR_BLOCK : modes->underline ? CURSOR_UNDERLINE : CURSOR_OFF;
}

static void draw_row(const struct sim_module *module, const struct rom *rom, int row,
		     struct display_snapshot *snapshot)
{
	const struct sim_controller *controller =
		&module->controllers[sim_module_controller_of(module, row)];
	/* One half of a 40x4 can be off while the other is on. */
	bool half_off = snapshot->display_on && !controller->modes.display_on;
	struct canvas_bitmap glyphs[CGRAM_SLOTS];

	read_glyphs(controller, glyphs);
	for (int col = 0; col < snapshot->cols; col++) {
		uint8_t code = half_off ? ' ' : sim_module_code(module, col, row);
		enum cursor_style style =
			cursor_style_at(controller, sim_module_address(module, col, row));

		snapshot->cells[row * snapshot->cols + col] = rom_draw(rom, glyphs, code);
		if (style != CURSOR_OFF)
			snapshot->cursor = (struct canvas_cursor){ style, col, row };
	}
}

void sim_module_snapshot(const struct sim_module *module, const struct rom *rom,
			 struct display_snapshot *snapshot)
{
	*snapshot = (struct display_snapshot){
		.cols = module->geometry.cols,
		.rows = module->geometry.rows,
		.backlight = sim_module_lit(module),
		.brightness = sim_module_lit(module) ? BRIGHTNESS_FULL : 0,
		.display_on = module->controllers[0].modes.display_on ||
			      module->controllers[1].modes.display_on,
	};
	for (int row = 0; row < snapshot->rows; row++)
		draw_row(module, rom, row, snapshot);
}
