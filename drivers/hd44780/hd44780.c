/* hd44780.c - the driver for real panels. */
#include <stdlib.h>

#include "base/os/log.h"
#include "drivers/hd44780/config.h"
#include "drivers/hd44780/detect.h"
#include "drivers/hd44780/pattern.h"
#include "drivers/kernel/fine_clock.h"
#include "drivers/panel/writer.h"

struct hd44780 {
	struct panel_driver base;
	struct hd44780_config config;
};

static struct hd44780 *hd44780_of(const struct driver *driver)
{
	return container_of(driver, struct hd44780, base.driver);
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
	if (hd44780_config_read(&hd44780->config, section, fine_clock(), "/sys"))
		hd44780->base.writer = writer_new(&hd44780->config.panel.base);
	if (!hd44780->base.writer) {
		hd44780_destroy(&hd44780->base.driver);
		return NULL;
	}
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
	pattern_draw(hd44780_of(driver)->config.rom, hd44780_symptoms, canvas, out);
}

const struct driver_ops hd44780_driver = {
	.create = hd44780_create,
	.print = hd44780_print,
	.destroy = hd44780_destroy,
	WRITER_DRIVER_OPS,
	.test_pattern = hd44780_test_pattern,
	.detect = hd44780_detect,
};
