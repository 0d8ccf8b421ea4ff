/* icons.h - the built-in icons. */
#pragma once

#include "render/painter.h"

enum icon {
	ICON_BLOCK,
	ICON_HEART_OPEN,
	ICON_HEART_FILLED,
	ICON_ARROW_UP,
	ICON_ARROW_DOWN,
	ICON_ARROW_LEFT,
	ICON_ARROW_RIGHT,
	ICON_CHECKBOX_OFF,
	ICON_CHECKBOX_ON,
	ICON_CHECKBOX_GRAY,
	/* Those after these have no bitmap, and are known only by their names. */
};

/* The icon of that name, in any letter case, or -1. */
int icon_find(const char *name);

/* The cell of an icon that has a bitmap. */
struct cell icon_cell(enum icon icon);

/* Draws any icon that icon_find() gives. Some are two cells wide. */
void paint_icon(struct painter *painter, const struct box *box, int64_t col, int64_t row, int icon);
