/* icon.h - the server's icons, and the glyphs that a kiosk file draws for itself. */
#pragma once

#include "base/display/canvas.h"
#include "clients/glyphkiosk/common/loader.h"
#include "clients/glyphkiosk/common/name_index.h"
#include "clients/lib/server.h"

struct kiosk_icon {
	const char *name;
	int width;
	/* The rest is for glyphs. */
	char stand_in; /* shown by servers other than glyphd; 0 for the server's own icons */
	struct canvas_bitmap bitmap;
	struct kiosk_icon *next;
};

/* Those that a file draws. Starts zeroed. */
struct kiosk_glyphs {
	struct kiosk_icon *list;
	struct name_index names;
};

/* Adds the glyph of a [glyph] section. */
void glyph_read(struct kiosk_loader *loader, struct kiosk_glyphs *glyphs,
		const struct ini_section *section, const char *name);

/* The glyph or icon of that name. If there is none, reports the nearest and returns NULL. */
const struct kiosk_icon *icon_find(struct kiosk_loader *loader, const struct kiosk_glyphs *glyphs,
				   const char *name);

/* Defines a list of glyphs on the server, or removes them, if it takes glyphs. */
void glyphs_define(const struct kiosk_icon *glyphs, struct lcd_server *server);
void glyphs_remove(const struct kiosk_icon *glyphs, struct lcd_server *server);
