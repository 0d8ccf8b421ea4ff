/* kept.h - screens that outlive the client that made them, each held by a keeper. */
#pragma once

#include "model/model.h"

/*
 * Hands a screen, with its client's glyphs as they are now, to a keeper of
 * that name until the given time, which may be NEVER. It replaces a screen
 * kept under the name before. All keepers together have the memory limit of
 * one client. Returns false, changing nothing, if refused.
 */
bool kept_add(struct model *model, struct screen *screen, const char *name, nsec_t until);

/* Returns false if nothing is kept under the name. */
bool kept_remove(struct model *model, const char *name);

void kept_clear(struct model *model);

/* Removes those whose time is up. Returns when the next one's is, or NEVER. */
nsec_t kept_expire(struct model *model);
