/* index.c - finds records by name. */
#include "model/index.h"

#include <search.h>
#include <stddef.h>
#include <string.h>

static int compare_names(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void *index_find(const struct index *index, const char *name)
{
	void *const *node = tfind(&name, &index->root, compare_names);

	return node ? *node : NULL;
}

bool index_put(struct index *index, void *record)
{
	void **node = tsearch(record, &index->root, compare_names);

	if (node)
		*node = record;
	return node;
}

void index_remove(struct index *index, const char *name)
{
	tdelete(&name, &index->root, compare_names);
}
