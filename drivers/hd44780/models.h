/* models.h - the kinds of controller that Model= names. */
#pragma once

#include "drivers/hd44780/controller.h"

enum controller_model_id {
	MODEL_STANDARD,
	MODEL_EXTENDED,
	MODEL_WINSTAR_OLED,
	MODEL_PT6314_VFD,
	MODEL_AIP31068,
	MODEL_ST7032,
	MODEL_ST7036,
	MODELS,
};

extern const struct text_choice controller_model_names[];
extern const struct controller_model *const controller_models[MODELS];
