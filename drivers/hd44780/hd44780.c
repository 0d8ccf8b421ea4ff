/* hd44780.c - the driver for real panels, on I2C or GPIO. */
#include "drivers/hd44780/hd44780.h"

#include <stdlib.h>

#include "base/log.h"
#include "drivers/hd44780/describe.h"
#include "drivers/hd44780/pattern.h"
#include "drivers/hd44780/writer.h"
#include "drivers/kernel/fine_clock.h"

struct hd44780 {
	struct panel_driver base;
	struct ini *file;
	struct hd44780_settings settings;
	struct rom *rom;
	struct face face;
};

static struct hd44780 *hd44780_of(const struct driver *driver)
{
	return container_of(driver, struct hd44780, base.driver);
}

static struct bus *bus_new(const struct connection *connection)
{
	if (connection->is_i2c)
		return expander_new(&connection->expander, i2c_dev_new(&connection->i2c),
				    fine_clock());
	return parallel_new(&connection->parallel, fine_clock());
}

static bool assemble(struct hd44780 *hd44780, const struct ini_section *section)
{
	unsigned errors = ini_problems(section->file, INI_ERROR);
	struct hd44780_settings *settings = &hd44780->settings;
	struct writer_settings writer = { 0 };
	struct connection connection;

	hd44780_settings_read(settings, section);
	describe_panel(settings, section, &writer.panel);
	describe_connection(settings, section, &writer.panel, &connection);
	hd44780->rom = rom_new(settings->charmap, section->file, ini_line(section, "charmap"));
	if (ini_problems(section->file, INI_ERROR) > errors)
		return false;

	settings->charmap = rom_name(hd44780->rom);
	writer.panel.face.rom = hd44780->rom;
	writer.frame_rate = settings->max_frame_rate;
	hd44780->face = writer.panel.face;
	hd44780->base.writer = writer_new(&writer, bus_new(&connection));
	return hd44780->base.writer;
}

static void hd44780_destroy(struct driver *driver)
{
	struct hd44780 *hd44780 = hd44780_of(driver);

	writer_free(hd44780->base.writer);
	rom_free(hd44780->rom);
	free(hd44780);
}

static struct driver *hd44780_create(const struct ini_section *section)
{
	struct hd44780 *hd44780 = calloc(1, sizeof(*hd44780));

	if (!hd44780) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	if (!assemble(hd44780, section)) {
		hd44780_destroy(&hd44780->base.driver);
		return NULL;
	}
	hd44780->file = section->file;
	hd44780->base.driver = (struct driver){
		.ops = &hd44780_driver,
		.traits = { .size = hd44780->settings.size,
			    .info = "",
			    .decoder = rom_decoder(hd44780->rom) },
	};
	return &hd44780->base.driver;
}

static void hd44780_print(const struct driver *driver, FILE *out)
{
	hd44780_settings_print(&hd44780_of(driver)->settings, out);
}

static void hd44780_test_pattern(struct driver *driver, struct canvas *canvas, FILE *out)
{
	struct hd44780 *hd44780 = hd44780_of(driver);

	pattern_draw(&hd44780->face, hd44780->file, canvas, out);
}

const struct driver_ops hd44780_driver = {
	.create = hd44780_create,
	.print = hd44780_print,
	.open = writer_open,
	.start = writer_start,
	.destroy = hd44780_destroy,
	.show = writer_show,
	.get_snapshot = writer_get_snapshot,
	.get_status = writer_get_status,
	.watch = writer_watch,
	.get_level = writer_get_level,
	.set_level = writer_set_level,
	.test_pattern = hd44780_test_pattern,
};
