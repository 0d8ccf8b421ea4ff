/* simulated_oled.c - the OLED's device on a simulated SSD1306. */
#include <stdlib.h>

#include "base/os/log.h"
#include "drivers/oled/pattern.h"
#include "drivers/sim/oled.h"
#include "drivers/virtual/simulation.h"

struct simulated_oled {
	struct simulation base;
	struct oled_settings settings;
	struct rom *rom;
	struct oled_device device;
	struct i2c_device i2c;
	struct sim_oled sim;
};

#define AT(member) offsetof(struct oled_settings, member)

static const struct schema_key keys[] = {
	{ "Dots", KEY_CHOICE, AT(glass), .choices = oled_glass_names },
	{ "Size", KEY_SIZE, AT(size), .largest = &oled_largest_size },
	{ "MaxFrameRate", KEY_INT, AT(max_frame_rate), PANEL_FRAME_RATE, 0, 1000 },
	{ NULL },
};

static struct simulated_oled *oled_of(struct simulation *simulation)
{
	return container_of(simulation, struct simulated_oled, base);
}

static int open_bus(struct i2c_device *i2c, struct fault *fault)
{
	return 0;
}

static int write_bus(struct i2c_device *i2c, const uint8_t *bytes, size_t length,
		     struct fault *fault)
{
	sim_oled_write(&container_of(i2c, struct simulated_oled, i2c)->sim, bytes, length);
	return 0;
}

static void look(struct simulation *simulation, struct display_snapshot *seen)
{
	*seen = oled_of(simulation)->device.picture;
	sim_oled_render(&oled_of(simulation)->sim, &seen->matrix);
}

static void test_pattern(struct simulation *simulation, struct canvas *canvas, FILE *out)
{
	oled_pattern_draw(&oled_of(simulation)->device, canvas, out);
}

static void free_oled(struct simulation *simulation)
{
	rom_free(oled_of(simulation)->rom);
	free(oled_of(simulation));
}

struct simulation *simulated_oled_new(const struct ini_section *section)
{
	static const struct simulation_ops ops = { look, test_pattern, free_oled };
	static const struct i2c_device_ops bus = { open_bus, write_bus };
	struct simulated_oled *oled = calloc(1, sizeof(*oled));
	const struct oled_glass *glass;

	if (!oled) {
		log_error("[%s]: out of memory", section->name);
		return NULL;
	}
	oled->settings.levels[DISPLAY_BRIGHTNESS] = BRIGHTNESS_FULL;
	oled->settings.levels[DISPLAY_OFF_BRIGHTNESS] = BRIGHTNESS_FULL / 3;
	schema_read_part(keys, section, &oled->settings);
	if (oled_settings_fit_size(&oled->settings, section))
		oled->rom = rom_new(OLED_CHARMAP, section->file, section->line);
	if (!oled->rom) {
		free(oled);
		return NULL;
	}
	glass = &oled_glasses[oled->settings.glass];
	sim_oled_init(&oled->sim, SIM_SSD1306, glass->width, glass->height);
	oled->i2c = (struct i2c_device){ &bus, .name = "the virtual panel",
					 .max_write = I2C_MAX_WRITE };
	oled_device_init(&oled->device, &oled->settings, &oled->i2c, oled->rom, clock_system());
	oled->base =
		(struct simulation){ &ops, &oled->device.base, oled_device_traits(&oled->device),
				     keys, &oled->settings };
	return &oled->base;
}
