/* font_table.h - the drawings of font.txt, as the build compiles them. For font.c alone. */
#pragma once

#include <stddef.h>

#include "base/display/canvas.h"

struct font_entry {
	uint32_t code_point;
	struct canvas_bitmap bitmap;
};

/* In ascending order of code point. */
extern const struct font_entry font_table[];
extern const size_t font_table_size;
