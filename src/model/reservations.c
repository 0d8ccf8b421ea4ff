/* reservations.c - which client has which key. */
#include "model/reservations.h"

#include <limits.h>
#include <string.h>

enum menu_key reservations_menu_key(const struct model *model, const char *key)
{
	const char *const *names = model->settings.menu_keys;
	enum menu_key which = 0;

	while (which < MENU_KEYS && !(names[which] && strcmp(names[which], key) == 0))
		which++;
	return which;
}

static bool conflicts(const struct model *model, const char *key, bool exclusive)
{
	const struct key_set_entry *reserved = key_set_find(&model->reserved_keys, key);
	enum menu_key menu_key = reservations_menu_key(model, key);

	if (exclusive)
		return reserved || menu_key != MENU_KEYS;
	return (reserved && reserved->exclusive_owner) || menu_key == MENU_KEY_MENU;
}

enum reservation_result reservations_add(struct model *model, struct client *client,
					 const char *key, bool exclusive)
{
	struct key_set_entry *own, *reserved;

	if (conflicts(model, key, exclusive))
		return RESERVATION_CONFLICTS;
	own = key_set_hold(&client->keys, key, model->settings.limits.keys, &client->account);
	if (!own)
		return RESERVATION_REFUSED;
	reserved = key_set_hold(&model->reserved_keys, key, INT_MAX, &model->account);
	if (!reserved) {
		key_set_release(&client->keys, own, 1, &client->account);
		return RESERVATION_REFUSED;
	}
	reserved->exclusive_owner = exclusive ? client : NULL;
	return RESERVED;
}

static void release(struct model *model, struct client *client, struct key_set_entry *own,
		    uint64_t times)
{
	key_set_release(&model->reserved_keys, key_set_find(&model->reserved_keys, own->name),
			times, &model->account);
	key_set_release(&client->keys, own, times, &client->account);
}

void reservations_release(struct model *model, struct client *client, const char *key)
{
	struct key_set_entry *own = key_set_find(&client->keys, key);

	if (own)
		release(model, client, own, 1);
}

void reservations_release_all(struct model *model, struct client *client)
{
	struct key_set_entry *own;

	while ((own = LIST_FIRST(&client->keys.all)))
		release(model, client, own, own->times);
}

bool reservations_deliver(const struct model *model, const char *key)
{
	const struct screen *visible = model->scheduler.visible;
	const struct key_set_entry *reserved = key_set_find(&model->reserved_keys, key);

	if (key_set_find(&visible->keys, key))
		client_send(visible->owner, "key %s %s", key, visible->id);
	else if (reserved && reserved->exclusive_owner)
		client_send(reserved->exclusive_owner, "key %s", key);
	else if (visible->owner && key_set_find(&visible->owner->keys, key))
		client_send(visible->owner, "key %s", key);
	else
		return false;
	return true;
}
