/* pool.c - allocations that are all freed together. */
#include "clients/glyphkiosk/common/pool.h"

#include <stdlib.h>

struct pool_block {
	struct pool_block *next;
	max_align_t memory[];
};

void *pool_alloc(struct kiosk_pool *pool, size_t size)
{
	struct pool_block *block = calloc(1, sizeof(*block) + size);

	if (!block)
		return NULL;
	block->next = pool->blocks;
	pool->blocks = block;
	return block->memory;
}

void pool_release(struct kiosk_pool *pool)
{
	while (pool->blocks) {
		struct pool_block *next = pool->blocks->next;

		free(pool->blocks);
		pool->blocks = next;
	}
}
