/* key_set.h - a set of key names with reference counts. */
#pragma once

#include <stdint.h>
#include <sys/queue.h>

#include "model/account.h"
#include "model/index.h"

struct key_set_entry {
	char *name;
	uint64_t times;
	void *exclusive_owner; /* for the set's owner to use */
	LIST_ENTRY(key_set_entry) link;
};

/* Starts zeroed. */
struct key_set {
	struct index by_name;
	LIST_HEAD(, key_set_entry) all;
	size_t count; /* of different names */
};

/* NULL if the key is not held. */
struct key_set_entry *key_set_find(const struct key_set *set, const char *name);

/* Adds a reference. Returns NULL if refused. */
struct key_set_entry *key_set_hold(struct key_set *set, const char *name, int limit,
				   struct account *account);

/* Drops so many references, and frees the entry with the last. */
void key_set_release(struct key_set *set, struct key_set_entry *key, uint64_t times,
		     struct account *account);

void key_set_clear(struct key_set *set, struct account *account);
