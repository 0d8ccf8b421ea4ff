/*
 * i2c_chip.c - a backlight on an LED driver chip: a PCA9633, SGM31323, SN3193 or DFRobot's.
 *
 * No chip is ever reset or read. Setting one up only writes registers to the
 * values that they should have already, so a light that works does not flicker.
 * The SGM31323 and DFRobot's have no public datasheet, and are driven as their libraries do.
 */
#include <stdlib.h>

#include "drivers/kernel/i2c.h"
#include "drivers/light/config.h"

#define MAX_OUTPUTS 4

enum pca9633_register {
	PCA9633_MODE1 = 0x00,
	PCA9633_MODE2 = 0x01,
	PCA9633_PWM0 = 0x02,
	PCA9633_LEDOUT = 0x08,
};

enum sgm31323_register {
	SGM31323_CHANNELS = 0x04,
	SGM31323_CURRENT1 = 0x06,
};

enum sn3193_register {
	SN3193_SHUTDOWN = 0x00,
	SN3193_MODE = 0x02,
	SN3193_CURRENT = 0x03,
	SN3193_PWM1 = 0x04,
	SN3193_UPDATE = 0x07,
	SN3193_OUTPUTS = 0x1d,
};

#define DFROBOT_PWM1 0x01

#define PCA9633_OSCILLATOR_WAIT (500 * MICROSECOND)

/* In mA, with the SN3193's bits for each. */
#define SN3193_10_MA 0x04
const struct text_choice chip_light_currents[] = {
	{ "5", 0x08 },	{ "10", SN3193_10_MA }, { "17.5", 0x10 },
	{ "30", 0x0c }, { "42", 0x00 },		{ NULL },
};

struct chip_light {
	struct light light;
	const struct chip_type *type;
	const struct light_settings *settings;
	struct i2c_device *i2c;
	struct clock *clock;
	/* Within one operation, the first failure sticks. */
	int error;
	struct fault *fault;
};

struct chip_type {
	uint8_t address;
	int first_output, outputs; /* as its datasheet numbers them */
	/* Counting from 0: the outputs that modules wire to red, green and blue. */
	int rgb[COLOR_CHANNELS];
	unsigned max;
	void (*set_up)(struct chip_light *chip); /* optional */
	void (*set)(struct chip_light *chip, const unsigned values[MAX_OUTPUTS]);
};

static void put(struct chip_light *chip, unsigned address, unsigned value)
{
	const uint8_t bytes[] = { (uint8_t)address, (uint8_t)value };

	if (!chip->error)
		chip->error = chip->i2c->ops->write(chip->i2c, bytes, sizeof(bytes), chip->fault);
}

static bool uses_output(const struct chip_light *chip, int output)
{
	const struct chip_type *type = chip->type;

	return chip->light.has_colors ? output < COLOR_CHANNELS
				      : output == chip->settings->channel - type->first_output;
}

static void put_outputs(struct chip_light *chip, unsigned first_register,
			const unsigned values[MAX_OUTPUTS])
{
	for (int output = 0; output < chip->type->outputs; output++)
		if (uses_output(chip, output))
			put(chip, first_register + (unsigned)output, values[output]);
}

static void pca9633_set_up(struct chip_light *chip)
{
	put(chip, PCA9633_MODE1, 0x00);	 /* awake, and no longer answering at 0x70 */
	put(chip, PCA9633_MODE2, 0x00);	 /* open drain, not inverted */
	put(chip, PCA9633_LEDOUT, 0xaa); /* each output follows its own PWM register alone */
	chip->clock->sleep_until(chip->clock,
				 chip->clock->now(chip->clock) + PCA9633_OSCILLATOR_WAIT);
}

static void pca9633_set(struct chip_light *chip, const unsigned values[MAX_OUTPUTS])
{
	put_outputs(chip, PCA9633_PWM0, values);
}

/* A current register of 0 is the first step, not off. Dark takes the channel's own two bits. */
static void sgm31323_set(struct chip_light *chip, const unsigned values[MAX_OUTPUTS])
{
	unsigned currents[MAX_OUTPUTS], channels = 0;

	for (int output = 0; output < MAX_OUTPUTS; output++) {
		currents[output] = MAX(values[output], 1) - 1;
		channels |= (values[output] ? 1U : 0U) << 2 * output;
	}
	put_outputs(chip, SGM31323_CURRENT1, currents);
	put(chip, SGM31323_CHANNELS, channels);
}

/* The datasheet has the shutdown bit the other way round; the modules' makers all send this. */
static void sn3193_set_up(struct chip_light *chip)
{
	put(chip, SN3193_SHUTDOWN, 0x20);
	put(chip, SN3193_MODE, 0x00); /* steady */
	put(chip, SN3193_CURRENT, (unsigned)chip->settings->current);
	put(chip, SN3193_OUTPUTS, 0x07);
}

static void sn3193_set(struct chip_light *chip, const unsigned values[MAX_OUTPUTS])
{
	put_outputs(chip, SN3193_PWM1, values);
	put(chip, SN3193_UPDATE, 0x00);
}

static void dfrobot_set(struct chip_light *chip, const unsigned values[MAX_OUTPUTS])
{
	put_outputs(chip, DFROBOT_PWM1, values);
}

static const struct chip_type chip_types[LIGHT_TYPES] = {
	[LIGHT_PCA9633] = { 0x62, 0, 4, { 2, 1, 0 }, 255, pca9633_set_up, pca9633_set },
	[LIGHT_SGM31323] = { 0x30, 1, 3, { 0, 1, 2 }, 192, NULL, sgm31323_set },
	[LIGHT_SN3193] = { 0x6b, 1, 3, { 2, 1, 0 }, 255, sn3193_set_up, sn3193_set },
	[LIGHT_DFROBOT] = { 0x2d, 1, 3, { 0, 1, 2 }, 255, NULL, dfrobot_set },
};

static struct chip_light *chip_of(struct light *light)
{
	return container_of(light, struct chip_light, light);
}

static int chip_open(struct light *light, struct fault *fault)
{
	struct chip_light *chip = chip_of(light);

	chip->fault = fault;
	chip->error = chip->i2c->ops->open(chip->i2c, fault);
	return chip->error;
}

static int chip_set_up(struct light *light, struct fault *fault)
{
	struct chip_light *chip = chip_of(light);

	if (chip_open(light, fault) == 0 && chip->type->set_up)
		chip->type->set_up(chip);
	return chip->error;
}

static int chip_set(struct light *light, struct light_state state, struct fault *fault)
{
	struct chip_light *chip = chip_of(light);
	const struct chip_type *type = chip->type;
	unsigned values[MAX_OUTPUTS] = { 0 };

	if (light->has_colors)
		for (enum color_channel channel = 0; channel < COLOR_CHANNELS; channel++)
			values[type->rgb[channel]] =
				light_channel_output(state, channel, type->max);
	else
		values[chip->settings->channel - type->first_output] =
			light_output(state.level, type->max);
	chip->fault = fault;
	type->set(chip, values);
	return chip->error;
}

static void chip_free(struct light *light)
{
	chip_of(light)->i2c->ops->free(chip_of(light)->i2c);
	free(chip_of(light));
}

static bool check_settings(const struct light_settings *settings, const struct chip_type *type,
			   const struct light_request *request)
{
	const struct ini_section *section = request->section;
	const struct i2c_settings *panel = request->link->i2c;
	int first = type->first_output, last = first + type->outputs - 1;

	if (!settings->device && !panel)
		ini_report(section->file, ini_line(section, "light"), INI_ERROR,
			   "this Light is on I2C and the panel is not, so LightDevice must name "
			   "its bus, such as /dev/i2c-1");
	else if (!settings->device && settings->port == panel->address)
		ini_report(section->file, ini_line(section, "lightport"), INI_ERROR,
			   "LightPort and Port are both 0x%02x; the light is a chip of its own, "
			   "usually at 0x%02x",
			   panel->address, type->address);
	else if (settings->channel != UNSET &&
		 (settings->channel < first || settings->channel > last))
		ini_report(section->file, ini_line(section, "lightchannel"), INI_ERROR,
			   "LightChannel cannot be %d: this chip's outputs are %d to %d",
			   settings->channel, first, last);
	else
		return true;
	return false;
}

struct light *chip_light_new(struct light_settings *settings, const struct light_request *request)
{
	static const struct light_ops ops = { chip_open, chip_set_up, chip_set, chip_free };
	const struct chip_type *type = &chip_types[settings->type];
	struct i2c_settings i2c = { .device = settings->device };
	struct chip_light *chip;

	default_to(&settings->port, type->address);
	if (settings->type == LIGHT_SN3193)
		default_to(&settings->current, SN3193_10_MA);
	chip = check_settings(settings, type, request) ? calloc(1, sizeof(*chip)) : NULL;
	if (!chip)
		return NULL;
	if (!settings->device)
		i2c.device = request->link->i2c->device;
	i2c.address = (uint8_t)settings->port;
	i2c.hz = I2C_STANDARD_HZ; /* two-byte writes do not depend on it, so it need not be known */
	i2c.advice = "that is the backlight: check Module, or Light and LightPort";
	chip->light.ops = &ops;
	chip->light.dims = true;
	chip->light.has_colors = settings->channel == UNSET;
	chip->type = type;
	chip->settings = settings;
	chip->clock = request->link->clock;
	chip->i2c = i2c_device_new(&i2c);
	if (chip->i2c)
		return &chip->light;
	free(chip);
	return NULL;
}
