/*
 * index.h - finds records by name.
 *
 * A record's first member is its name, a `char *`. The C library's balanced
 * tree is behind it, so no choice of names can make it slow.
 */
#pragma once

#include <stdbool.h>

/* Starts zeroed, and holds no memory while it is empty. */
struct index {
	void *root;
};

/* The record of that name, or NULL. */
void *index_find(const struct index *index, const char *name);

/* Adds a record, in place of any of the same name. Only a new name can fail, for lack of memory. */
bool index_put(struct index *index, void *record);

void index_remove(struct index *index, const char *name);
