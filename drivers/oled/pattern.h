/* pattern.h - an OLED's test pattern, and how to read what goes wrong with it. */
#pragma once

#include "drivers/oled/device.h"

/* Draws it on a blank canvas, gives the device a border, and prints what may be seen. */
void oled_pattern_draw(struct oled_device *device, struct canvas *canvas, FILE *out);
