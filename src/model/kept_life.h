/* kept_life.h - what time and the viewer do to kept screens. */
#pragma once

#include "model/kept_set.h"

/*
 * Notes what has been seen, demotes events and removes what has expired. One whose turn will
 * come does not expire unseen, unless no panel shows text. Returns when to call again, or NEVER.
 */
nsec_t kept_advance(struct kept_set *set, bool panel_shows);

/* Removes or demotes the kept alert that is up. Returns false if there is none. */
bool kept_dismiss(struct kept_set *set);
