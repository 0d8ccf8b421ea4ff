/* widgets.h - draws the widgets of a client's screen. */
#pragma once

#include "model/screen.h"
#include "render/painter.h"

void paint_widgets(struct painter *painter, const struct screen *screen);
