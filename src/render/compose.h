/* compose.h - turns the visible screen into a canvas. It does no I/O and reads no clock. */
#pragma once

#include "render/widgets.h"

struct compose_scene {
	const struct server_settings *settings;
	struct canvas_size size;
	struct screen *screen; /* its scroll positions are moved on to its clock */
	nsec_t now;
	nsec_t frame_time; /* that the slowest display needs for a picture; may be 0 */

	/* For a screen of the server's own: draws it, in place of widgets. */
	void (*draw)(struct painter *painter, void *context);
	void *context;

	const char *message; /* for the bottom right corner; may be NULL */
	bool blinks_cursor;  /* some display cannot do that by itself */
};

struct compose_picture {
	struct canvas canvas;
	/* For each cell, the hash of the widget that it shows, or 0. */
	uint32_t sources[CANVAS_MAX_CELLS];
	uint32_t content; /* see paint_widgets() */
	uint64_t turn;
	nsec_t moves_at; /* when the same scene will next look different, or NEVER */
};

void compose(struct compose_picture *picture, const struct compose_scene *scene);

/* The mode in force: the server's setting overrides the client's, and that the screen's. */
struct backlight_mode compose_backlight(const struct server_settings *settings,
					const struct screen *screen);
