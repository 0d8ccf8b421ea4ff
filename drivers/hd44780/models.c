/* models.c - the kinds of controller that Model= names. */
#include "drivers/hd44780/models.h"

#include "drivers/hd44780/st703x.h"

#define WINSTAR_TEXT_MODE  0x13
#define WINSTAR_POWER_ON   0x04
#define WINSTAR_POWER_FROM 500 /* brightness */

/*
 * A step is the sheet's time for data, scaled from 270 to 190 kHz, plus 8 µs
 * for the address counter to follow. These suit the slowest, a KS0066.
 */
#define STANDARD_TIMING CONTROLLER_TIMING(40, 70, 2200)

static const struct controller_model standard = { .timing = STANDARD_TIMING };

static uint32_t winstar_levels(const struct controller *controller)
{
	return WINSTAR_TEXT_MODE |
	       (controller->brightness >= WINSTAR_POWER_FROM ? WINSTAR_POWER_ON : 0);
}

static const struct controller_model winstar = {
	.timing = CONTROLLER_TIMING(500, 70, 6200),
	.charmaps = { "a00", "weh001602a_1", "cyrillic", "european" },
	.self_lit = true,
	.dims = true,
	.is_ws0010 = true,
	.level_instructions = winstar_levels,
};

/* It counts down from full brightness, in quarters. */
static uint8_t pt6314_function_bits(const struct controller *controller)
{
	return (uint8_t)(3 - MIN(controller->brightness / 250, 3));
}

static uint32_t pt6314_levels(const struct controller *controller)
{
	return controller_function_set(controller);
}

static const struct controller_model pt6314 = {
	.timing = STANDARD_TIMING,
	.self_lit = true,
	.dims = true,
	.function_bits = pt6314_function_bits,
	.level_instructions = pt6314_levels,
};

/* At 190 kHz. The sheet asks for 15 ms after power, counting from 4.5 V. */
static const struct controller_model aip31068 = { .timing = CONTROLLER_TIMING(50, 62, 2200),
						  .speaks_i2c = true };

const struct controller_model *const controller_models[MODELS] = {
	[MODEL_STANDARD] = &standard,	 [MODEL_EXTENDED] = &standard, /* with ExtendedMode=yes */
	[MODEL_WINSTAR_OLED] = &winstar, [MODEL_PT6314_VFD] = &pt6314,
	[MODEL_AIP31068] = &aip31068,	 [MODEL_ST7032] = &st703x_model,
	[MODEL_ST7036] = &st703x_model,
};

const struct text_choice controller_model_names[] = {
	{ "standard", MODEL_STANDARD },
	{ "default", MODEL_STANDARD },
	{ "extended", MODEL_EXTENDED },
	{ "ks0073", MODEL_EXTENDED },
	{ "hd66710", MODEL_EXTENDED },
	{ "hd66712", MODEL_EXTENDED },
	{ "winstar_oled", MODEL_WINSTAR_OLED },
	{ "weh00xxyya", MODEL_WINSTAR_OLED },
	{ "pt6314_vfd", MODEL_PT6314_VFD },
	{ "aip31068", MODEL_AIP31068 },
	{ "st7032", MODEL_ST7032 },
	{ "st7036", MODEL_ST7036 },
	{ NULL },
};
