/*
 * index.h - finds records by name, in constant time.
 *
 * A record's first member is its name, a `char *`. The C library's hash table
 * cannot delete, and its tree makes a command on a large screen 50% slower.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts zeroed. It holds no memory while it is empty, and else at most 8 pointers a record. */
struct index {
	void **slots;
	size_t capacity; /* a power of two, or 0 */
	size_t count;
};

/* The record of that name, or NULL. */
void *index_find(const struct index *index, const char *name);

/* Adds a record, in place of any of the same name. Only a new name can fail, if memory is short. */
bool index_put(struct index *index, void *record);

void index_remove(struct index *index, const char *name);
