/* compose.h - turns the visible screen into a canvas. It does no I/O and reads no clock. */
#pragma once

#include "model/screen.h"
#include "render/painter.h"

struct compose_scene {
	const struct server_settings *settings;
	struct size size;
	const struct screen *screen;
	nsec_t shown_at, now;

	/* For a screen of the server's own: draws it, in place of widgets. */
	void (*draw)(struct painter *painter, void *context);
	void *context;

	const char *message; /* for the bottom right corner; may be NULL */
	bool asleep;
	bool blinks_cursor; /* some display cannot do that by itself */
};

/* Returns when the same scene will next look different, or NEVER. */
nsec_t compose(struct canvas *canvas, const struct compose_scene *scene);
