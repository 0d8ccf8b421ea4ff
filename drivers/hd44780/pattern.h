/* pattern.h - a test pattern, and how to read what goes wrong with it. */
#pragma once

#include <stdio.h>

#include "base/display/canvas.h"
#include "drivers/hd44780/picture.h"

/*
 * Draws it on the canvas, and prints how it should look and what each wrong
 * look means. `file` is the config, against which any problem is reported.
 */
void pattern_draw(const struct panel_format *format, struct ini *file, struct canvas *canvas,
		  FILE *out);
