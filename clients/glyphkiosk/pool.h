/* pool.h - memory that lives exactly as long as one kiosk file. */
#pragma once

#include <stddef.h>

/* Starts zeroed. */
struct pool {
	struct pool_block *blocks;
};

/* Returns zeroed memory, or NULL. */
void *pool_alloc(struct pool *pool, size_t size);

/* Frees everything that the pool has given. */
void pool_release(struct pool *pool);
