/*
 * debounce.h - keeps a picture from flashing while a client rebuilds it.
 *
 * What a client takes away stays on the panel for a moment, in case it comes
 * back. What it writes is never held up.
 */
#pragma once

#include "model/model.h"
#include "render/compose.h"

/* Until when that moment lasts, or 0 if nothing has been taken away. */
nsec_t debounce_deadline(const struct model_removal *removal);

/*
 * Copies into `next` the cells of each widget that `shown` has and `next`
 * lacks, unless something new is in its place. Returns whether there were any.
 */
bool debounce_restore(struct compose_picture *next, const struct compose_picture *shown);
