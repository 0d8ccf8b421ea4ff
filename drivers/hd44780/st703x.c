/*
 * st703x.c - the ST7032 and ST7036, which make the panel's drive voltage themselves.
 *
 * The instructions for that are in table 1, where they take the place of the
 * CGRAM addresses. So every sequence here ends back in table 0.
 */
#include "drivers/hd44780/st703x.h"

enum st703x_instruction {
	FUNCTION_TABLE_1 = 0x01,
	POWER = 0x50, /* with the contrast's two high bits */
	POWER_BOOSTER = 0x04,
	FOLLOWER_ON = 0x68,  /* with the ratio */
	CONTRAST_LOW = 0x70, /* with the contrast's four low bits */
};

#define FOLLOWER_WAIT (200 * MILLISECOND)

#define MAX_STEP 63

/* The Contrast that gives a recipe's own step, whichever that is. */
#define MIDDLE_CONTRAST 500
#define MAX_CONTRAST	1000

/* The drive voltage is VDD x (step + 36) / 100 x the ratio's gain. */
struct st703x_recipe {
	uint8_t bias;
	bool booster; /* which is specified up to 3.5 V only */
	uint8_t ratio, step;
};

/* What makers publish: for the AQM0802, and for the DOGM081, DOGM162 and DOGM163. */
static const struct st703x_recipe st7032_recipes[ST703X_SUPPLIES] = { { 0x14, true, 4, 32 },
								      { 0x14, false, 4, 10 } };
static const struct st703x_recipe st7036_recipes[][ST703X_SUPPLIES] = {
	{ { 0x14, true, 5, 21 }, { 0x1c, false, 2, 20 } },
	{ { 0x14, true, 5, 24 }, { 0x1c, false, 1, 36 } },
	{ { 0x15, true, 6, 18 }, { 0x1d, false, 4, 12 } },
};

const struct st703x_recipe *st703x_recipe(bool is_st7036, int lines, enum st703x_supply supply)
{
	return is_st7036 ? &st7036_recipes[lines - 1][supply] : &st7032_recipes[supply];
}

static int contrast_step(const struct controller *controller)
{
	int middle = controller->settings->recipe->step;
	int above = controller->contrast - MIDDLE_CONTRAST;

	return middle +
	       above * (above > 0 ? MAX_STEP - middle : middle) / (MAX_CONTRAST - MIDDLE_CONTRAST);
}

static uint8_t contrast_low(const struct controller *controller)
{
	return CONTRAST_LOW | (contrast_step(controller) & 0x0f);
}

static uint8_t power(const struct controller *controller)
{
	return (uint8_t)(POWER | (controller->settings->recipe->booster ? POWER_BOOSTER : 0) |
			 contrast_step(controller) >> 4);
}

static void set_up(struct controller *controller, bool cold)
{
	const struct st703x_recipe *recipe = controller->settings->recipe;
	uint8_t function = controller_function_set(controller);

	controller_instruct(controller, function | FUNCTION_TABLE_1, 0);
	controller_instruct(controller, recipe->bias, 0);
	controller_instruct(controller, contrast_low(controller), 0);
	controller_instruct(controller, power(controller), 0);
	controller_instruct(controller, FOLLOWER_ON | recipe->ratio, cold ? FOLLOWER_WAIT : 0);
	controller_instruct(controller, function, 0);
}

static uint32_t level_instructions(const struct controller *controller)
{
	uint32_t function = controller_function_set(controller);

	return (function | FUNCTION_TABLE_1) << 24 | (uint32_t)power(controller) << 16 |
	       (uint32_t)contrast_low(controller) << 8 | function;
}

/* The bits that FontBank would set choose the instruction table here. */
static uint8_t function_bits(const struct controller *controller)
{
	return 0;
}

const struct controller_model st703x_model = {
	.timing = CONTROLLER_TIMING(40, 29, 1200), /* at 350 kHz */
	.charmaps = { "st7032", "st7032", "st7032", "st7032" },
	.speaks_i2c = true,
	.default_contrast = MIDDLE_CONTRAST,
	.function_bits = function_bits,
	.set_up = set_up,
	.level_instructions = level_instructions,
};
