/* name_index.c - a digital search tree, in which the bits of a name's hash choose the way down. */
#include "clients/glyphkiosk/common/name_index.h"

#include <ctype.h>
#include <string.h>

#include "base/hash.h"

struct name_index_node {
	struct name_index_node *below[2];
	const char *name;
	void *value;
};

/* The link at which the name is, or would be added. */
static struct name_index_node **find_link(struct name_index *index, const char *name)
{
	int (*compare)(const char *, const char *) = index->is_exact ? strcmp : strcasecmp;
	struct name_index_node **link = &index->root;
	uint32_t hash = HASH_START;

	for (const char *letter = name; *letter; letter++)
		hash = hash_bytes(hash, &(char){ (char)tolower((unsigned char)*letter) }, 1);
	for (; *link && compare((*link)->name, name) != 0; hash >>= 1)
		link = &(*link)->below[hash & 1];
	return link;
}

bool name_index_add(struct name_index *index, struct kiosk_pool *pool, const char *name,
		    void *value)
{
	struct name_index_node **link = find_link(index, name);

	if (*link)
		return true;
	*link = pool_alloc(pool, sizeof(**link));
	if (*link)
		**link = (struct name_index_node){ .name = name, .value = value };
	return *link;
}

void *name_index_find(const struct name_index *index, const char *name)
{
	struct name_index copy = *index;
	const struct name_index_node *node = *find_link(&copy, name);

	return node ? node->value : NULL;
}
