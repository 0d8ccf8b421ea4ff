/* key_set.h - key names, each of which can be held several times over. */
#pragma once

#include <stdint.h>
#include <sys/queue.h>

#include "model/account.h"
#include "model/index.h"

struct held_key {
	char *name;
	uint64_t times;
	void *sole_holder; /* for the set's owner to use */
	LIST_ENTRY(held_key) link;
};

/* Starts zeroed. */
struct key_set {
	struct index by_name;
	LIST_HEAD(, held_key) all;
	size_t count; /* of different names */
};

/* NULL if the key is not held. */
struct held_key *key_set_find(const struct key_set *set, const char *name);

/* Holds a key once more. Returns NULL if refused. */
struct held_key *key_set_hold(struct key_set *set, const char *name, int limit,
			      struct account *account);

/* Lets go of a key so many times. At the last, it is freed. */
void key_set_release(struct key_set *set, struct held_key *key, uint64_t times,
		     struct account *account);

void key_set_clear(struct key_set *set, struct account *account);
