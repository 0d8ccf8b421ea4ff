/* file.h - keeps the state file up to date, with few writes and without waiting for the disk. */
#pragma once

#include "model/kept_set.h"

struct state_file;

/*
 * Restores what the file holds, if it exists. The path must be absolute. Problems are logged and
 * stop nothing; it returns NULL only if the path can never be used. The set must outlive it.
 */
struct state_file *state_file_open(const char *path, struct kept_set *set, nsec_t now);

/* To be called after each update of the model. Returns when to call again, or NEVER. Accepts NULL.
 */
nsec_t state_file_update(struct state_file *file, nsec_t now);

/* Writes what is outstanding, waits for that, and frees it. Accepts NULL. */
void state_file_close(struct state_file *file, nsec_t now);
