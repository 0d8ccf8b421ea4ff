/*
 * removal.h - leaves what a client takes away on the panel for a moment.
 *
 * It may be about to come back, and a picture that is rebuilt must not flash.
 */
#pragma once

#include "render/compose.h"

/*
 * Copies into `next` the cells of each widget that `shown` has and `next`
 * lacks, unless something new is in its place. Returns whether there were any.
 */
bool removal_restore(struct compose_picture *next, const struct compose_picture *shown);
