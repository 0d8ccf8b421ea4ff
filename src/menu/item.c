/* item.c - menu items. */
#include "menu/item.h"

#include <stdlib.h>
#include <string.h>

#include "menu/letters.h"

#define IPV4_TEXT_MAX 15
#define IPV6_TEXT_MAX 39

const char *const item_type_names[ITEM_TYPES] = {
	[ITEM_MENU] = "menu",	[ITEM_ACTION] = "action", [ITEM_CHECKBOX] = "checkbox",
	[ITEM_RING] = "ring",	[ITEM_SLIDER] = "slider", [ITEM_NUMERIC] = "numeric",
	[ITEM_ALPHA] = "alpha", [ITEM_IP] = "ip",
};

const char *const checkbox_names[3] = { "off", "on", "gray" };

static bool set_defaults(struct item *item)
{
	struct account *account = item->tree->account;

	switch (item->type) {
	case ITEM_SLIDER:
		item->value = 25;
		item->max = 100;
		item->step = 1;
		return true;
	case ITEM_NUMERIC:
		item->max = 100;
		return true;
	case ITEM_ALPHA:
		item->max = 10;
		item->allow_caps = item->allow_numbers = true;
		return account_replace(account, &item->string, "") &&
		       account_replace(account, &item->allowed_extra, "-./");
	case ITEM_IP:
		return account_replace(account, &item->string, "192.168.1.245");
	default:
		return true;
	}
}

static size_t depth_of(const struct item *item)
{
	size_t depth = 0;

	for (; item && item != item->tree->root; item = item->parent)
		depth++;
	return depth;
}

struct item *item_add(struct item_tree *tree, struct item *parent, const char *id,
		      enum item_type type, int limit)
{
	size_t id_size = strlen(id) + 1;
	struct item *item;

	/* The root is not of the client's making, so it does not count. */
	if (tree->root && !account_has_room(tree->account, tree->count - 1, limit, "MaxMenuItems"))
		return NULL;
	if (type == ITEM_MENU &&
	    !account_has_room(tree->account, depth_of(parent), MENU_DEPTH_MAX, "menu depth"))
		return NULL;
	item = account_alloc(tree->account, sizeof(*item) + id_size);
	if (!item)
		return NULL;

	item->id = memcpy(item + 1, id, id_size);
	item->type = type;
	item->tree = tree;
	item->parent = parent;
	TAILQ_INIT(&item->children);
	if (parent)
		TAILQ_INSERT_TAIL(&parent->children, item, siblings);
	tree->count++;
	if (!set_defaults(item) || !index_put(&tree->by_id, item)) {
		item_delete(item);
		return NULL;
	}
	return item;
}

void item_delete(struct item *item)
{
	struct label *const labels[] = { &item->text, &item->min_text, &item->max_text,
					 &item->strings, &item->password_char };
	char *const strings[] = { item->prev, item->next, item->string, item->allowed_extra };
	struct item_tree *tree = item->tree;

	while (!TAILQ_EMPTY(&item->children))
		item_delete(TAILQ_FIRST(&item->children));
	if (item->parent)
		TAILQ_REMOVE(&item->parent->children, item, siblings);
	index_remove(&tree->by_id, item->id);
	tree->count--;

	for (size_t i = 0; i < ARRAY_SIZE(labels); i++)
		label_clear(labels[i], tree->account);
	for (size_t i = 0; i < ARRAY_SIZE(strings); i++)
		account_free(tree->account, strings[i]);
	account_free(tree->account, item);
}

bool item_set_text(struct item *item, const char *text, struct text_decoder decoder)
{
	size_t length = strlen(text);
	struct label decoded = { calloc(length + 1, sizeof(*decoded.cells)) };
	bool done;

	if (!decoded.cells)
		return false;
	decoded.length = text_decoder_run(decoder, text, length, decoded.cells);
	done = label_assign(&item->text, decoded, item->tree->account);
	free(decoded.cells);
	return done;
}

bool item_is_within(const struct item *item, const struct item *ancestor)
{
	while (item && item != ancestor)
		item = item->parent;
	return item != NULL;
}

bool item_can_open(const struct item *item)
{
	return item->type != ITEM_ACTION && item->type != ITEM_CHECKBOX && item->type != ITEM_RING;
}

bool item_has_editor(const struct item *item)
{
	return item->type == ITEM_NUMERIC || item->type == ITEM_ALPHA || item->type == ITEM_IP;
}

struct item *item_shown_after(const struct item *list, const struct item *entry, bool forward)
{
	struct item *next;

	if (entry)
		next = forward ? TAILQ_NEXT(entry, siblings)
			       : TAILQ_PREV(entry, item_list, siblings);
	else
		next = forward ? TAILQ_FIRST(&list->children)
			       : TAILQ_LAST(&list->children, item_list);
	while (next && next->hidden)
		next = forward ? TAILQ_NEXT(next, siblings) : TAILQ_PREV(next, item_list, siblings);
	return next;
}

static int ring_count(const struct item *item)
{
	int count = 1;

	for (size_t i = 0; i < item->strings.length; i++)
		count += item->strings.cells[i] == RING_SEPARATOR;
	return count;
}

static int modulo(int value, int count)
{
	return (value % count + count) % count;
}

static int within_slider(const struct item *item, int64_t value)
{
	return value < item->min ? item->min : (int)MIN(value, item->max);
}

void item_clamp(struct item *item, struct text_decoder decoder)
{
	switch (item->type) {
	case ITEM_RING:
		item->value = modulo(item->value, ring_count(item));
		break;
	case ITEM_SLIDER:
		item->value = within_slider(item, item->value);
		break;
	case ITEM_ALPHA:
		decoder = letters_decoder(item->string, "", decoder);
		item->string[letters_offset(item->string, (size_t)item->max, decoder)] = '\0';
		break;
	case ITEM_IP:
		item->string[strnlen(item->string, item->v6 ? IPV6_TEXT_MAX : IPV4_TEXT_MAX)] =
			'\0';
		break;
	default:
		break;
	}
}

void item_step(struct item *item, bool forward, bool wrap)
{
	int direction = forward ? 1 : -1;

	if (item->type == ITEM_CHECKBOX)
		item->value = modulo(item->value + direction, item->allow_gray ? 3 : 2);
	else if (item->type == ITEM_RING)
		item->value = modulo(item->value + direction, ring_count(item));
	else if (wrap && item->value == (forward ? item->max : item->min))
		item->value = forward ? item->min : item->max;
	else
		item->value = within_slider(item, item->value + (int64_t)direction * item->step);
}

struct label item_ring_string(const struct item *item)
{
	size_t start = 0;
	size_t end = 0;

	for (int to_skip = item->value; end < item->strings.length; end++) {
		if (item->strings.cells[end] != RING_SEPARATOR)
			continue;
		if (to_skip-- == 0)
			break;
		start = end + 1;
	}
	return label_part(item->strings, start, end - start);
}
