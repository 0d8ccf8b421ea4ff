/*
 * debounce.h - keeps a picture from flashing while a client rebuilds it.
 *
 * What a client takes away stays on the panel for a moment, in case it comes
 * back. What it writes is never held up.
 */
#pragma once

#include "render/compose.h"

/*
 * Copies into `next` the cells of each widget that `shown` has and `next`
 * lacks, unless something new is in its place. Returns whether there were any.
 */
bool debounce_restore(struct compose_picture *next, const struct compose_picture *shown);
