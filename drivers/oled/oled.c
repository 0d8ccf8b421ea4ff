/* oled.c - Driver=oled: a small graphic OLED on I2C. */
#include <stdlib.h>

#include "base/os/log.h"
#include "drivers/oled/detect.h"
#include "drivers/oled/pattern.h"
#include "drivers/panel/writer.h"

struct oled {
	struct panel_driver base;
	struct oled_settings settings;
	struct i2c_device *i2c;
	struct rom *rom;
	struct oled_device device;
};

static struct oled *oled_of(const struct driver *driver)
{
	return container_of(driver, struct oled, base.driver);
}

static void oled_destroy(struct driver *driver)
{
	struct oled *oled = oled_of(driver);

	if (!writer_free(oled->base.writer))
		return;
	if (oled->i2c)
		oled->i2c->ops->free(oled->i2c);
	rom_free(oled->rom);
	free(oled);
}

/* Nothing is timed by the bus's clock, so it matters little if that is unknown. */
static struct i2c_device *i2c_new(const struct oled_settings *settings)
{
	unsigned hz = i2c_bus_hz(settings->device);

	return i2c_device_new(&(struct i2c_settings){
		settings->device, (uint8_t)settings->port, hz ? hz : I2C_STANDARD_HZ,
		.advice = "check the wiring and Port (0x3c or 0x3d)" });
}

static bool assemble(struct oled *oled, const struct ini_section *section)
{
	unsigned errors = ini_problems(section->file, INI_ERROR);

	schema_read(oled_keys, section, &oled->settings);
	if (!oled_settings_fit_size(&oled->settings, section) ||
	    ini_problems(section->file, INI_ERROR) > errors)
		return false;
	oled->rom = rom_new(OLED_CHARMAP, section->file, section->line);
	oled->i2c = i2c_new(&oled->settings);
	if (!oled->rom || !oled->i2c) {
		log_error("[%s]: out of memory", section->name);
		return false;
	}
	oled_device_init(&oled->device, &oled->settings, oled->i2c, oled->rom, clock_system());
	oled->base.writer = writer_new(&oled->device.base);
	return oled->base.writer;
}

static struct driver *oled_create(const struct ini_section *section)
{
	struct oled *oled = calloc(1, sizeof(*oled));

	if (!oled) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	if (!assemble(oled, section)) {
		oled_destroy(&oled->base.driver);
		return NULL;
	}
	oled->base.driver = (struct driver){ &oled_driver, oled_device_traits(&oled->device) };
	return &oled->base.driver;
}

static void oled_print(const struct driver *driver, FILE *out)
{
	schema_print(oled_keys, &oled_of(driver)->settings, out);
}

static void oled_test_pattern(struct driver *driver, struct canvas *canvas, FILE *out)
{
	oled_pattern_draw(&oled_of(driver)->device, canvas, out);
}

const struct driver_ops oled_driver = {
	.create = oled_create,
	.print = oled_print,
	.destroy = oled_destroy,
	WRITER_DRIVER_OPS,
	.test_pattern = oled_test_pattern,
	.detect = oled_detect,
};
