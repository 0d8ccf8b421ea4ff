/* index.c - finds records by name: a hash table with linear probing, at most half full. */
#include "model/index.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/clock.h"

#define CAPACITY_MIN 4

/* 2^64 over the golden ratio. */
#define HASH_FACTOR UINT64_C(0x9e3779b97f4a7c15)

static const char *name_of(const void *record)
{
	return *(const char *const *)record;
}

/* The seed differs from run to run, so that no list of colliding names can be made beforehand. */
static size_t hash_slot(const struct index *index, const char *name)
{
	static uint64_t seed;
	uint64_t hash;

	if (!seed)
		seed = (uint64_t)clock_now() * HASH_FACTOR ^ (uintptr_t)&seed;
	for (hash = seed; *name; name++) {
		hash = (hash ^ (uint8_t)*name) * HASH_FACTOR;
		hash ^= hash >> 32;
	}
	return (size_t)hash & (index->capacity - 1);
}

static size_t after(const struct index *index, size_t place)
{
	return (place + 1) & (index->capacity - 1);
}

/* Where the name is, or else the free place where it would go. */
static size_t find_slot(const struct index *index, const char *name)
{
	size_t place = hash_slot(index, name);

	while (index->slots[place] && strcmp(name_of(index->slots[place]), name) != 0)
		place = after(index, place);
	return place;
}

static bool resize(struct index *index, size_t capacity)
{
	struct index resized = { calloc(capacity, sizeof(void *)), capacity, index->count };

	if (!resized.slots)
		return false;
	for (size_t i = 0; i < index->capacity; i++)
		if (index->slots[i])
			resized.slots[find_slot(&resized, name_of(index->slots[i]))] =
				index->slots[i];
	free(index->slots);
	*index = resized;
	return true;
}

void *index_find(const struct index *index, const char *name)
{
	return index->count ? index->slots[find_slot(index, name)] : NULL;
}

bool index_put(struct index *index, void *record)
{
	if (!index_find(index, name_of(record))) {
		if (index->count == index->capacity / 2 &&
		    !resize(index, index->capacity ? 2 * index->capacity : CAPACITY_MIN))
			return false;
		index->count++;
	}
	index->slots[find_slot(index, name_of(record))] = record;
	return true;
}

void index_remove(struct index *index, const char *name)
{
	size_t place;

	if (!index_find(index, name))
		return;
	place = find_slot(index, name);
	index->slots[place] = NULL;
	index->count--;

	/* Later records may have probed past this slot, so they are inserted again. */
	for (place = after(index, place); index->slots[place]; place = after(index, place)) {
		void *record = index->slots[place];

		index->slots[place] = NULL;
		index->slots[find_slot(index, name_of(record))] = record;
	}

	if (index->count == 0) {
		free(index->slots);
		*index = (struct index){ 0 };
	} else if (index->count < index->capacity / 8) {
		resize(index, index->capacity / 2); /* the larger one still works if this fails */
	}
}
