/* icons.h - the built-in icons. */
#pragma once

#include "base/display/protocol_names.h"
#include "render/painter.h"

/* The cell of an icon that has a bitmap. */
struct canvas_cell icon_cell(enum icon_id icon);

/* Draws any icon that builtin_icon_find() gives. Some are two cells wide. */
void paint_icon(struct painter *painter, const struct painter_box *box, int64_t col, int64_t row,
		int icon);
