/* virtual.c - a simulated panel, driven by the code that drives real ones, shown in a terminal. */
#include <errno.h>
#include <stdlib.h>

#include "base/os/log.h"
#include "drivers/hd44780/device.h"
#include "drivers/hd44780/models.h"
#include "drivers/hd44780/pattern.h"
#include "drivers/light/config.h"
#include "drivers/link/expander.h"
#include "drivers/panel/writer.h"
#include "drivers/sim/i2c_bus.h"
#include "drivers/virtual/view.h"

/* The common backpack's pins. A second controller's enable line takes the place of RW. */
enum {
	PIN_RS,
	PIN_RW,
	PIN_ENABLE,
	PIN_LIGHT,
	PIN_D4
};

struct virtual_settings {
	struct canvas_size size;
	const char *charmap;
	int max_frame_rate;
	struct view_settings view;
};

struct virtual_panel {
	struct panel_driver base;
	struct ini *file;
	struct virtual_settings settings;
	struct rom *rom;

	/* The writer's thread has these. */
	struct hd44780_device simulated;
	const struct panel_device_ops *real_ops;
	struct panel_device_ops ops; /* the same, but with the picture read from the simulation */
	struct sim_i2c sim;
	struct display_snapshot seen;

	const struct driver_host *host;
	struct driver_host writer_host; /* passes each change to the view first */
	struct view *view;
	bool is_watched;
};

#define AT(member)	  offsetof(struct virtual_settings, member)
#define COLOR_KEY(member) KEY_CHOICE, AT(view.member), .choices = view_color_names

/* Where the two drivers' defaults differ, the table has none. */
static const struct schema_key keys[] = {
	{ "Size", KEY_SIZE, AT(size), "20x4", .flags = KEY_LENIENT },
	{ "CharMap", KEY_STRING, AT(charmap), "a00" },
	{ "MaxFrameRate", KEY_INT, AT(max_frame_rate), PANEL_FRAME_RATE, 0, 1000 },
	{ "Foreground", COLOR_KEY(foreground), .flags = KEY_LENIENT },
	{ "Background", COLOR_KEY(background), .flags = KEY_LENIENT },
	{ "Backlight", COLOR_KEY(backlight), .flags = KEY_LENIENT },
	{ "TopLeftX", KEY_INT, AT(view.left), NULL, 0, 255, .flags = KEY_LENIENT },
	{ "TopLeftY", KEY_INT, AT(view.top), NULL, 0, 255, .flags = KEY_LENIENT },
	{ "DrawBorder", KEY_BOOL, AT(view.border), "yes", .flags = KEY_LENIENT },
	{ "File", KEY_UNUSED },
	{ "UseACS", KEY_UNUSED },
	{ NULL },
};

static struct virtual_panel *virtual_of(const struct driver *driver)
{
	return container_of(driver, struct virtual_panel, base.driver);
}

/* Dots in a glyph slot read as nothing, so where they are the right ones, the picture tells. */
static int flush_and_look(struct panel_device *device)
{
	struct virtual_panel *panel = container_of(device, struct virtual_panel, simulated.base);
	struct display_snapshot *seen = &panel->seen, meant;
	int error = panel->real_ops->flush(device);

	sim_module_snapshot(&panel->sim.expander.module, panel->rom, seen);
	picture_snapshot(&panel->simulated.picture, &panel->simulated.format, &meant);
	seen->rows = device->size.rows;
	for (int i = 0; i < seen->cols * seen->rows; i++)
		if (bitmap_equal(&seen->cells[i].dots, &meant.cells[i].dots))
			seen->cells[i].code_point = meant.cells[i].code_point;
	return error;
}

/* The simulated light is only on or off, so its level and colour are as they were set. */
static void copy_seen(const struct panel_device *device, const void *seen,
		      struct display_snapshot *snapshot)
{
	int brightness = snapshot->brightness;
	color_t color = snapshot->color;

	*snapshot = *(const struct display_snapshot *)seen;
	snapshot->brightness = snapshot->backlight ? brightness : 0;
	snapshot->color = color;
}

static struct link *simulate_backpack(struct virtual_panel *panel)
{
	struct expander_setup setup = { EXPANDER_PCF8574, backpacks[BACKPACK_COMMON].wiring, true };
	struct sim_wiring wiring = sim_wiring(PIN_RS, PIN_RW, PIN_ENABLE, PIN_LIGHT, PIN_D4);
	struct canvas_size size = panel->settings.size;
	struct sim_module module;

	if (geometry_controllers(&panel->simulated.format.geometry) == 2) {
		size.rows = SIM_MAX_ROWS; /* of which the last may be hidden */
		wiring.enable[1] = wiring.rw;
		wiring.rw = SIM_UNWIRED;
		setup.wiring.enable[1] = setup.wiring.rw;
		setup.wiring.rw = 0;
	}
	sim_module_init(&module, 0, SIM_HD44780, sim_geometry(SIM_HD44780, size.cols, size.rows),
			wiring);
	sim_i2c_init(&panel->sim, SIM_PCF8574, &module);
	return expander_new(&setup, &panel->sim.device, &panel->sim.clock);
}

static bool assemble(struct virtual_panel *panel, const struct ini_section *section)
{
	const struct controller_model *model = controller_models[MODEL_STANDARD];
	struct hd44780_device *simulated = &panel->simulated;
	struct panel_device *device = &simulated->base;

	schema_read(keys, section, &panel->settings);
	panel->rom = rom_new(panel->settings.charmap, section->file, ini_line(section, "charmap"));
	if (!panel->rom)
		return false;
	panel->settings.charmap = rom_name(panel->rom);
	*simulated = (struct hd44780_device){
		.base.levels[DISPLAY_BRIGHTNESS] = BRIGHTNESS_FULL,
		.base.frame_rate = panel->settings.max_frame_rate,
		.format = { geometry_of_size(panel->settings.size), panel->rom, .last_line = true },
		.controller = { model, model->timing },
	};
	simulated->format.geometry.layout = LAYOUT_LINEAR;
	simulated->link = simulate_backpack(panel);
	device->light = simulated->link ? pin_light_new(simulated->link) : NULL;
	if (!device->light) {
		log_error("[%s]: out of memory", section->name);
		return false;
	}
	device->light->dims = device->light->has_colors = true;
	hd44780_device_init(simulated);
	panel->real_ops = device->ops;
	panel->ops = *device->ops;
	panel->ops.flush = flush_and_look;
	panel->ops.snapshot = copy_seen;
	device->ops = &panel->ops;
	device->picture = &panel->seen;
	device->picture_size = sizeof(panel->seen);
	flush_and_look(device);
	panel->base.writer = writer_new(device);
	return panel->base.writer;
}

/* Its picture is read from the simulation, whatever the size and with no checks. */
static void virtual_get_status(struct driver *driver, struct display_status *status)
{
	writer_get_status(driver, status);
	status->confirmed = status->health == DISPLAY_UP;
}

static void virtual_destroy(struct driver *driver)
{
	struct virtual_panel *panel = virtual_of(driver);
	bool has_stopped = writer_free(panel->base.writer);

	if (panel->view && has_stopped)
		view_show(panel->view, &panel->seen);
	view_free(panel->view);
	if (!has_stopped)
		return;
	light_free(panel->simulated.base.light);
	if (panel->simulated.link)
		panel->simulated.link->ops->free(panel->simulated.link);
	rom_free(panel->rom);
	free(panel);
}

static struct driver *create(const struct driver_ops *ops, const struct ini_section *section,
			     struct view_settings view_defaults)
{
	struct virtual_panel *panel = calloc(1, sizeof(*panel));

	if (!panel) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	panel->file = section->file;
	panel->settings.view = view_defaults;
	if (!assemble(panel, section)) {
		virtual_destroy(&panel->base.driver);
		return NULL;
	}
	panel->base.driver = (struct driver){
		.ops = ops,
		.traits = { .size = panel->settings.size,
			    .info = ops == &curses_driver ? "curses driver" : "virtual driver",
			    .is_virtual = true,
			    .decoder = rom_decoder(panel->rom),
			    .needs_terminal = true },
	};
	return &panel->base.driver;
}

static struct driver *virtual_create(const struct ini_section *section)
{
	return create(&virtual_driver, section, (struct view_settings){ -1, -1, -1, 1, 1 });
}

/* The same, with the colours and the place of LCDd's curses driver. */
static struct driver *curses_create(const struct ini_section *section)
{
	const struct view_settings as_lcdd = {
		.foreground = text_choice_find(view_color_names, "blue")->value,
		.background = text_choice_find(view_color_names, "cyan")->value,
		.backlight = text_choice_find(view_color_names, "red")->value,
		.left = 7,
		.top = 7,
	};

	return create(&curses_driver, section, as_lcdd);
}

static void virtual_print(const struct driver *driver, FILE *out)
{
	schema_print(keys, &virtual_of(driver)->settings, out);
}

static void on_change(void *context)
{
	struct virtual_panel *panel = context;
	struct display_snapshot snapshot;

	writer_get_snapshot(&panel->base.driver, &snapshot);
	view_show(panel->view, &snapshot);
	if (panel->is_watched)
		panel->host->display_changed(panel->host->context);
}

static int virtual_open(struct driver *driver, const struct driver_host *host)
{
	struct virtual_panel *panel = virtual_of(driver);

	panel->host = host;
	panel->view = view_new(&panel->settings.view, host);
	if (!panel->view)
		return -EIO;
	panel->writer_host =
		(struct driver_host){ host->loop, panel, .display_changed = on_change };
	writer_watch(driver, true);
	return writer_open(driver, &panel->writer_host);
}

static void virtual_watch(struct driver *driver, bool on)
{
	virtual_of(driver)->is_watched = on;
}

static void virtual_test_pattern(struct driver *driver, struct canvas *canvas, FILE *out)
{
	struct virtual_panel *panel = virtual_of(driver);

	pattern_draw(panel->rom, panel->file, canvas, out);
}

#define SHARED_OPS                                                                                 \
	.print = virtual_print, .open = virtual_open, .start = writer_start,                       \
	.destroy = virtual_destroy, .show = writer_show, .get_snapshot = writer_get_snapshot,      \
	.get_status = virtual_get_status, .watch = virtual_watch,                                  \
	.test_pattern = virtual_test_pattern

const struct driver_ops virtual_driver = { .create = virtual_create,
					   SHARED_OPS,
					   .get_level = writer_get_level,
					   .set_level = writer_set_level };
const struct driver_ops curses_driver = { .create = curses_create, SHARED_OPS };
