/* st703x.h - the ST7032 and ST7036, which make the panel's drive voltage themselves. */
#pragma once

#include "drivers/hd44780/controller.h"

enum st703x_supply {
	ST703X_3V3,
	ST703X_5V,
	ST703X_SUPPLIES,
};

extern const struct controller_model st703x_model;

/* The bias and voltages that suit a panel with one, two or three lines. */
const struct st703x_recipe *st703x_recipe(bool is_st7036, int lines, enum st703x_supply supply);
