/* widgets.h - draws the widgets of a client's screen. */
#pragma once

#include "model/screen.h"
#include "render/painter.h"

/* Also moves on all that scrolls. Returns a hash of the values, which scrolling leaves alone. */
uint32_t paint_widgets(struct painter *painter, struct screen *screen);
