/* simulated_lcd.c - the HD44780's device on a simulated backpack and module. */
#include <stdlib.h>

#include "base/os/log.h"
#include "drivers/hd44780/device.h"
#include "drivers/hd44780/models.h"
#include "drivers/hd44780/pattern.h"
#include "drivers/light/config.h"
#include "drivers/link/expander.h"
#include "drivers/sim/i2c_bus.h"
#include "drivers/virtual/simulation.h"

/* The common backpack's pins. A second controller's enable line takes the place of RW. */
enum {
	PIN_RS,
	PIN_RW,
	PIN_ENABLE,
	PIN_LIGHT,
	PIN_D4
};

struct simulated_lcd {
	struct simulation base;
	struct canvas_size size;
	const char *charmap;
	struct rom *rom;
	struct hd44780_device device;
	struct sim_i2c sim;
};

#define AT(member) offsetof(struct simulated_lcd, member)

static const struct schema_key keys[] = {
	{ "Size", KEY_SIZE, AT(size), "20x4", .flags = KEY_LENIENT },
	{ "CharMap", KEY_STRING, AT(charmap), "a00" },
	{ "MaxFrameRate", KEY_INT, AT(device.base.frame_rate), PANEL_FRAME_RATE, 0, 1000 },
	{ NULL },
};

static struct simulated_lcd *lcd_of(struct simulation *simulation)
{
	return container_of(simulation, struct simulated_lcd, base);
}

/* Dots in a glyph slot read as nothing, so where they are the right ones, the picture tells. */
static void look(struct simulation *simulation, struct display_snapshot *seen)
{
	const struct simulated_lcd *lcd = lcd_of(simulation);
	struct display_snapshot meant;

	sim_module_snapshot(&lcd->sim.expander.module, lcd->rom, seen);
	picture_snapshot(&lcd->device.picture, &lcd->device.format, &meant);
	seen->rows = lcd->size.rows;
	for (int i = 0; i < seen->cols * seen->rows; i++)
		if (bitmap_equal(&seen->cells[i].dots, &meant.cells[i].dots))
			seen->cells[i].code_point = meant.cells[i].code_point;
}

static void test_pattern(struct simulation *simulation, struct canvas *canvas, FILE *out)
{
	pattern_draw(lcd_of(simulation)->rom, hd44780_symptoms, canvas, out);
}

static void free_lcd(struct simulation *simulation)
{
	struct simulated_lcd *lcd = lcd_of(simulation);

	light_free(lcd->device.base.light);
	if (lcd->device.link)
		lcd->device.link->ops->free(lcd->device.link);
	rom_free(lcd->rom);
	free(lcd);
}

static struct link *simulate_backpack(struct simulated_lcd *lcd)
{
	struct expander_setup setup = { EXPANDER_PCF8574, backpacks[BACKPACK_COMMON].wiring, true };
	struct sim_wiring wiring = sim_wiring(PIN_RS, PIN_RW, PIN_ENABLE, PIN_LIGHT, PIN_D4);
	struct canvas_size size = lcd->size;
	struct sim_module module;

	if (geometry_controllers(&lcd->device.format.geometry) == 2) {
		size.rows = SIM_MAX_ROWS; /* of which the last may be hidden */
		wiring.enable[1] = wiring.rw;
		wiring.rw = SIM_UNWIRED;
		setup.wiring.enable[1] = setup.wiring.rw;
		setup.wiring.rw = 0;
	}
	sim_module_init(&module, 0, SIM_HD44780, sim_geometry(SIM_HD44780, size.cols, size.rows),
			wiring);
	sim_i2c_init(&lcd->sim, SIM_PCF8574, &module);
	return expander_new(&setup, &lcd->sim.device, &lcd->sim.clock);
}

static bool assemble(struct simulated_lcd *lcd, const struct ini_section *section)
{
	const struct controller_model *model = controller_models[MODEL_STANDARD];
	struct hd44780_device *device = &lcd->device;

	schema_read_part(keys, section, lcd);
	lcd->rom = rom_new(lcd->charmap, section->file, ini_line(section, "charmap"));
	if (!lcd->rom)
		return false;
	lcd->charmap = rom_name(lcd->rom);
	device->format =
		(struct picture_format){ geometry_of_size(lcd->size), lcd->rom, .last_line = true };
	device->format.geometry.layout = LAYOUT_LINEAR;
	device->controller = (struct controller_settings){ model, model->timing };
	device->link = simulate_backpack(lcd);
	device->base.levels[DISPLAY_BRIGHTNESS] = BRIGHTNESS_FULL;
	device->base.light = device->link ? pin_light_new(device->link) : NULL;
	if (!device->base.light) {
		log_error("[%s]: out of memory", section->name);
		return false;
	}
	device->base.light->dims = device->base.light->has_colors = true;
	hd44780_device_init(device);
	return true;
}

struct simulation *simulated_lcd_new(const struct ini_section *section)
{
	static const struct simulation_ops ops = { look, test_pattern, free_lcd };
	struct simulated_lcd *lcd = calloc(1, sizeof(*lcd));

	if (!lcd) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	if (!assemble(lcd, section)) {
		free_lcd(&lcd->base);
		return NULL;
	}
	lcd->base = (struct simulation){ &ops,
					 &lcd->device.base,
					 { .size = lcd->size, .decoder = rom_decoder(lcd->rom) },
					 keys,
					 lcd };
	return &lcd->base;
}
