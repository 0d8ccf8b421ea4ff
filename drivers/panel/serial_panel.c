/* serial_panel.c - what the displays share that have a protocol of their own on a serial line. */
#include "drivers/panel/serial_panel.h"

#include <stdlib.h>

/* They are slow, and cannot be read, so a refresh is all that heals them. */
#define REFRESH_INTERVAL (60 * SECOND)

bool serial_panel_init(struct serial_panel *panel, struct serial_panel_settings *settings,
		       const struct ini_section *section)
{
	struct panel_device *device = &panel->device;
	struct serial_line *line = &panel->line;

	device->name = line->device = settings->device;
	device->clock = line->clock = clock_system();
	device->bytes = line->bytes = &panel->bytes;
	device->size = panel->base.driver.traits.size = settings->size;
	device->refresh_interval = settings->self_heal ? REFRESH_INTERVAL : 0;
	line->fault = &device->fault;
	line->tty.fd = -1;

	panel->rom = rom_new(settings->charmap, section->file, ini_line(section, "charmap"));
	if (!panel->rom)
		return false;
	settings->charmap = rom_name(panel->rom);
	panel->base.driver.traits.decoder = rom_decoder(panel->rom);
	return true;
}

struct driver *serial_panel_finish(struct serial_panel *panel, bool is_usable)
{
	if (is_usable)
		panel->base.writer = writer_new(&panel->device);
	if (panel->base.writer)
		return &panel->base.driver;
	serial_panel_destroy(&panel->base.driver);
	return NULL;
}

void serial_panel_destroy(struct driver *driver)
{
	struct serial_panel *panel = container_of(driver, struct serial_panel, base.driver);

	if (!writer_free(panel->base.writer))
		return;
	tty_close(&panel->line.tty);
	rom_free(panel->rom);
	free(panel);
}

int serial_panel_open(struct panel_device *device)
{
	struct serial_line *line = &container_of(device, struct serial_panel, device)->line;

	serial_line_open(line);
	return line->error;
}

int serial_panel_flush(struct serial_panel *panel, nsec_t deadline)
{
	int error = serial_line_flush(&panel->line);

	panel->device.poll_fd = panel->line.tty.fd;
	panel->device.next_poll = panel->line.press_count ? 0 : deadline;
	return error;
}
