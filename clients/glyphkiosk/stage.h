/* stage.h - one kiosk file's screens, as they are on one connection to the server. */
#pragma once

#include "clients/glyphkiosk/config.h"
#include "clients/glyphkiosk/source.h"

struct stage;

/* Borrows both. The screens go up with the first update. Returns NULL if memory is short. */
struct stage *stage_new(struct config *config, struct lcd_server *server);

/* Takes screens, glyphs and keys off the server. Accepts NULL. */
void stage_free(struct stage *stage);

/* Takes the id of a screen that has become visible, or is so no longer. */
void stage_set_visible(struct stage *stage, const char *id, bool visible);

/* Samples what is visible or watched, and sends what has changed. Returns 0 or -ENOMEM. */
int stage_update(struct stage *stage, struct tick *tick);
