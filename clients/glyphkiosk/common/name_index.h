/* name_index.h - finds what a kiosk file has named without a linear search. */
#pragma once

#include <stdbool.h>

#include "clients/glyphkiosk/common/pool.h"

/* Starts zeroed. */
struct name_index {
	struct name_index_node *root;
	bool is_exact; /* else letter case does not count */
};

/* Borrows the name. One that is there already keeps its value. False if memory is short. */
bool name_index_add(struct name_index *index, struct kiosk_pool *pool, const char *name,
		    void *value);

/* The value of that name, or NULL. */
void *name_index_find(const struct name_index *index, const char *name);
