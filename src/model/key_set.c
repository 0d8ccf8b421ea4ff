/* key_set.c - a set of key names with reference counts. */
#include "model/key_set.h"

#include <string.h>

struct key_set_entry *key_set_find(const struct key_set *set, const char *name)
{
	return index_find(&set->by_name, name);
}

static struct key_set_entry *add(struct key_set *set, const char *name, struct account *account)
{
	size_t name_size = strlen(name) + 1;
	struct key_set_entry *key = account_alloc(account, sizeof(*key) + name_size);

	if (!key)
		return NULL;
	key->name = memcpy(key + 1, name, name_size);
	if (!index_put(&set->by_name, key)) {
		account_free(account, key);
		return NULL;
	}
	LIST_INSERT_HEAD(&set->all, key, link);
	set->count++;
	return key;
}

struct key_set_entry *key_set_hold(struct key_set *set, const char *name, int limit,
				   struct account *account)
{
	struct key_set_entry *key = key_set_find(set, name);

	if (!key && account_has_room(account, set->count, limit, "MaxKeys"))
		key = add(set, name, account);
	if (key)
		key->times++;
	return key;
}

void key_set_release(struct key_set *set, struct key_set_entry *key, uint64_t times,
		     struct account *account)
{
	key->times -= times;
	if (key->times)
		return;
	index_remove(&set->by_name, key->name);
	LIST_REMOVE(key, link);
	set->count--;
	account_free(account, key);
}

void key_set_clear(struct key_set *set, struct account *account)
{
	struct key_set_entry *key;

	while ((key = LIST_FIRST(&set->all)))
		key_set_release(set, key, key->times, account);
}
