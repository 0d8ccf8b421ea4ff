/* server_screens.h - Hello, the counts, and GoodBye. */
#pragma once

#include "model/model.h"
#include "render/painter.h"

/* Whether the server's screen is showing the counts, and not Hello or nothing. */
bool server_screen_shows_counts(const struct model *model);

void paint_server_screen(struct painter *painter, const struct model *model);

/* Makes the picture that stays on the panel after the daemon has gone. */
void compose_goodbye(struct canvas *canvas, const struct model *model);
