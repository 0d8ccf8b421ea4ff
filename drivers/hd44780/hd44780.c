/* hd44780.c - the driver for real panels. */
#include <stdlib.h>

#include "base/os/log.h"
#include "drivers/driver.h"
#include "drivers/hd44780/config.h"
#include "drivers/hd44780/pattern.h"
#include "drivers/hd44780/writer.h"
#include "drivers/kernel/fine_clock.h"

struct hd44780 {
	struct panel_driver base;
	struct ini *file;
	struct hd44780_config config;
};

static struct hd44780 *hd44780_of(const struct driver *driver)
{
	return container_of(driver, struct hd44780, base.driver);
}

static bool assemble(struct hd44780 *hd44780, const struct ini_section *section)
{
	struct hd44780_config *config = &hd44780->config;
	struct writer_settings writer = { &config->panel };

	if (!hd44780_config_read(config, section, fine_clock(), "/sys"))
		return false;
	writer.frame_rate = config->settings.max_frame_rate;
	hd44780->base.writer = writer_new(&writer);
	return hd44780->base.writer;
}

static void hd44780_destroy(struct driver *driver)
{
	struct hd44780 *hd44780 = hd44780_of(driver);

	if (!writer_free(hd44780->base.writer))
		return;
	hd44780_config_free(&hd44780->config);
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
		.traits = { .size = hd44780->config.settings.size,
			    .info = "",
			    .needs_process = hd44780->config.panel.link->needs_process,
			    .decoder = rom_decoder(hd44780->config.rom) },
	};
	return &hd44780->base.driver;
}

static void hd44780_print(const struct driver *driver, FILE *out)
{
	hd44780_config_print(&hd44780_of(driver)->config, out);
}

static void hd44780_test_pattern(struct driver *driver, struct canvas *canvas, FILE *out)
{
	struct hd44780 *hd44780 = hd44780_of(driver);

	pattern_draw(&hd44780->config.panel.format, hd44780->file, canvas, out);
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
