/* replace.h - replaces a file on a thread, so that a power cut leaves the old or the new. */
#pragma once

#include <stdbool.h>

struct state_replace;

/* Takes the text, and borrows the path, which must be absolute. Returns NULL with errno set. */
struct state_replace *state_replace_start(const char *path, char *text);

bool state_replace_is_done(const struct state_replace *replace);

/* Waits for the end, and frees it. Returns 0 or an errno. */
int state_replace_finish(struct state_replace *replace);
