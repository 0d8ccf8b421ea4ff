/* pool.h - allocations that are all freed together. */
#pragma once

#include <stddef.h>

/* Starts zeroed. */
struct kiosk_pool {
	struct pool_block *blocks;
};

/* Returns zeroed memory, or NULL. */
void *pool_alloc(struct kiosk_pool *pool, size_t size);

/* Frees everything that the pool has given. */
void pool_release(struct kiosk_pool *pool);
