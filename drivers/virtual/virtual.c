/* virtual.c - a simulated panel, driven by the code that drives real ones, shown in a terminal. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/display/frame_printer.h"
#include "base/os/log.h"
#include "drivers/panel/writer.h"
#include "drivers/virtual/simulation.h"
#include "drivers/virtual/view_terminal.h"

struct virtual_panel {
	struct panel_driver base;
	struct view_settings settings;

	/* The writer's thread has these. */
	struct simulation *simulation;
	const struct panel_device_ops *real_ops;
	struct panel_device_ops ops; /* the same, but with the picture read from the simulation */
	struct display_snapshot seen;

	const struct driver_host *host;
	struct driver_host writer_host; /* passes each change to the view first */
	struct view_terminal *terminal;
	struct frame_printer *printer; /* instead, if there is no terminal to draw on */
	bool is_watched;
};

/* The numbers are those of ANSI terminals. */
static const struct text_choice color_names[] = {
	{ "black", 0 },	  { "red", 1 },	 { "green", 2 }, { "yellow", 3 }, { "blue", 4 },
	{ "magenta", 5 }, { "cyan", 6 }, { "white", 7 }, { NULL },
};

#define AT(member)	  offsetof(struct view_settings, member)
#define COLOR_KEY(member) KEY_CHOICE, AT(member), .choices = color_names

/* Where the two drivers' defaults differ, the table has none. */
static const struct schema_key keys[] = {
	{ "Foreground", COLOR_KEY(foreground), .flags = KEY_LENIENT },
	{ "Background", COLOR_KEY(background), .flags = KEY_LENIENT },
	{ "Backlight", COLOR_KEY(backlight), .flags = KEY_LENIENT },
	{ "TopLeftX", KEY_INT, AT(left), NULL, 0, 255, .flags = KEY_LENIENT },
	{ "TopLeftY", KEY_INT, AT(top), NULL, 0, 255, .flags = KEY_LENIENT },
	{ "DrawBorder", KEY_BOOL, AT(border), "yes", .flags = KEY_LENIENT },
	{ "File", KEY_UNUSED },
	{ "UseACS", KEY_UNUSED },
	{ NULL },
};

static struct virtual_panel *virtual_of(const struct driver *driver)
{
	return container_of(driver, struct virtual_panel, base.driver);
}

static int flush_and_look(struct panel_device *device)
{
	struct virtual_panel *panel = container_of(device->ops, struct virtual_panel, ops);
	int error = panel->real_ops->flush ? panel->real_ops->flush(device) : 0;

	panel->simulation->ops->look(panel->simulation, &panel->seen);
	return error;
}

/* A simulated light is only on or off, so its level and colour are as they were set. */
static void copy_seen(const struct panel_device *device, const void *seen,
		      struct display_snapshot *snapshot)
{
	int brightness = snapshot->brightness;
	color_t color = snapshot->color;

	*snapshot = *(const struct display_snapshot *)seen;
	if (!device->light)
		return;
	snapshot->brightness = snapshot->backlight ? brightness : 0;
	snapshot->color = color;
}

static bool assemble(struct virtual_panel *panel, const struct ini_section *section)
{
	struct panel_device *device;

	panel->simulation =
		(ini_find(section, "Dots") ? simulated_oled_new : simulated_lcd_new)(section);
	schema_read_part(keys, section, &panel->settings);
	if (!panel->simulation)
		return false;
	schema_report_unknown(
		(const struct schema_key *const[]){ panel->simulation->keys, keys, NULL }, section);
	device = panel->simulation->device;
	panel->real_ops = device->ops;
	panel->ops = *device->ops;
	panel->ops.flush = flush_and_look;
	panel->ops.snapshot = copy_seen;
	device->ops = &panel->ops;
	device->picture = &panel->seen;
	device->picture_size = sizeof(panel->seen);
	panel->simulation->ops->look(panel->simulation, &panel->seen);
	panel->base.writer = writer_new(device);
	return panel->base.writer;
}

/* Its picture is read from the simulation, whatever the size and with no checks. */
static void virtual_get_status(struct driver *driver, struct display_status *status)
{
	writer_get_status(driver, status);
	status->confirmed = status->health == DISPLAY_UP;
}

static void show_snapshot(struct virtual_panel *panel, const struct display_snapshot *snapshot)
{
	if (panel->terminal)
		view_terminal_show(panel->terminal, snapshot);
	else if (panel->printer)
		frame_printer_show(panel->printer, snapshot);
}

static void virtual_destroy(struct driver *driver)
{
	struct virtual_panel *panel = virtual_of(driver);
	bool has_stopped = writer_free(panel->base.writer);

	if (has_stopped)
		show_snapshot(panel, &panel->seen);
	view_terminal_close(panel->terminal);
	frame_printer_free(panel->printer);
	if (!has_stopped)
		return;
	if (panel->simulation)
		panel->simulation->ops->free(panel->simulation);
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
	panel->settings = view_defaults;
	if (!assemble(panel, section)) {
		virtual_destroy(&panel->base.driver);
		return NULL;
	}
	panel->base.driver = (struct driver){ ops, panel->simulation->traits };
	panel->base.driver.traits.info = ops == &curses_driver ? "curses driver" : "virtual driver";
	panel->base.driver.traits.is_virtual = panel->base.driver.traits.needs_terminal = true;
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
		.foreground = text_choice_find(color_names, "blue")->value,
		.background = text_choice_find(color_names, "cyan")->value,
		.backlight = text_choice_find(color_names, "red")->value,
		.left = 7,
		.top = 7,
	};

	return create(&curses_driver, section, as_lcdd);
}

static void virtual_print(const struct driver *driver, FILE *out)
{
	const struct virtual_panel *panel = virtual_of(driver);

	schema_print(panel->simulation->keys, panel->simulation->settings, out);
	schema_print(keys, &panel->settings, out);
}

static void on_change(void *context)
{
	struct virtual_panel *panel = context;
	struct display_snapshot snapshot;

	writer_get_snapshot(&panel->base.driver, &snapshot);
	show_snapshot(panel, &snapshot);
	if (panel->is_watched)
		panel->host->display_changed(panel->host->context);
}

static int virtual_open(struct driver *driver, const struct driver_host *host)
{
	struct virtual_panel *panel = virtual_of(driver);
	int error = view_terminal_open(&panel->settings, host, &panel->terminal);

	if (error == -ENOTTY) {
		panel->printer = frame_printer_new(host->loop);
		error = panel->printer ? 0 : -ENOMEM;
	}
	if (error == -EBUSY)
		log_error("the terminal can show only one virtual panel; remove a Driver= line");
	else if (error)
		log_error("cannot show the virtual panel: %s", strerror(-error));
	if (error)
		return error;
	panel->host = host;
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
	struct simulation *simulation = virtual_of(driver)->simulation;

	simulation->ops->test_pattern(simulation, canvas, out);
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
