/* font.h - a 5x8 font in the look of the controller's ROM. */
#pragma once

#include "base/display/canvas.h"

/* Gives a character's dots. Returns false, leaving the bitmap alone, if the font lacks it. */
bool font_draw(uint32_t code_point, struct canvas_bitmap *bitmap);
