/* widgets.h - draws the widgets of a client's screen. */
#pragma once

#include "model/screen.h"
#include "render/painter.h"

struct widgets_summary {
	bool unread;	  /* something that scrolls has not ended a pass in this turn */
	uint32_t content; /* a hash of the widgets' values, which scrolling does not change */
};

/* Also moves on all that scrolls. */
struct widgets_summary paint_widgets(struct painter *painter, struct screen *screen);
