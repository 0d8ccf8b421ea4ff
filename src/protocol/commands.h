/* commands.h - the command tables, one a file. Each ends with a NULL name. */
#pragma once

#include "protocol/request.h"

extern const struct command client_commands[];
extern const struct command screen_commands[];
extern const struct command widget_commands[];
extern const struct command key_commands[];
extern const struct command menu_commands[];
extern const struct command glyph_commands[];
extern const struct command inspect_commands[];
