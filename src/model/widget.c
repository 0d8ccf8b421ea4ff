/* widget.c - the widgets of one screen. */
#include "model/widget.h"

#include <string.h>

#include "base/hash.h"

void widget_tree_init(struct widget_tree *tree, struct account *account)
{
	*tree = (struct widget_tree){ .account = account };
	TAILQ_INIT(&tree->top);
}

static struct widget_list *siblings_of(struct widget_tree *tree, const struct widget *widget)
{
	return widget->frame ? &widget->frame->children : &tree->top;
}

static size_t depth_of(const struct widget *widget)
{
	size_t depth = 0;

	for (; widget; widget = widget->frame)
		depth++;
	return depth;
}

/* A frame is drawn before its children, and siblings in the order they were added. */
static bool drawn_before(const struct widget *a, const struct widget *b)
{
	size_t a_depth = depth_of(a);
	size_t b_depth = depth_of(b);

	for (size_t depth = a_depth; depth > b_depth; depth--)
		a = a->frame;
	for (size_t depth = b_depth; depth > a_depth; depth--)
		b = b->frame;
	if (a == b)
		return a_depth < b_depth;
	while (a->frame != b->frame) {
		a = a->frame;
		b = b->frame;
	}
	return a->serial < b->serial;
}

static bool enter_in_index(struct widget_tree *tree, struct widget *widget)
{
	struct widget *before = widget_find(tree, widget->id);

	if (!before || drawn_before(widget, before)) {
		widget->next_same_id = before;
		return index_put(&tree->by_id, widget);
	}
	while (before->next_same_id && drawn_before(before->next_same_id, widget))
		before = before->next_same_id;
	widget->next_same_id = before->next_same_id;
	before->next_same_id = widget;
	return true;
}

static void drop_from_index(struct widget_tree *tree, struct widget *widget)
{
	struct widget *before = widget_find(tree, widget->id);

	if (before != widget) {
		while (before->next_same_id != widget)
			before = before->next_same_id;
		before->next_same_id = widget->next_same_id;
	} else if (widget->next_same_id) {
		index_put(&tree->by_id, widget->next_same_id);
	} else {
		index_remove(&tree->by_id, widget->id);
	}
}

struct widget *widget_find(const struct widget_tree *tree, const char *id)
{
	return index_find(&tree->by_id, id);
}

struct widget *widget_next(const struct widget_tree *tree, const struct widget *widget)
{
	struct widget *next = TAILQ_FIRST(widget ? &widget->children : &tree->top);

	for (; !next && widget; widget = widget->frame)
		next = TAILQ_NEXT(widget, siblings);
	return next;
}

struct widget *widget_add(struct widget_tree *tree, struct widget *frame, const char *id,
			  enum widget_type type, int limit)
{
	size_t id_size = strlen(id) + 1;
	struct widget *widget;

	if (!account_has_room(tree->account, tree->count, limit, "MaxWidgets"))
		return NULL;
	if (type == WIDGET_FRAME &&
	    !account_has_room(tree->account, depth_of(frame), FRAME_DEPTH_MAX, "frame depth"))
		return NULL;
	widget = account_alloc(tree->account, sizeof(*widget) + id_size);
	if (!widget)
		return NULL;

	widget->id = memcpy(widget + 1, id, id_size);
	widget->type = type;
	widget->frame = frame;
	widget->serial = tree->ever_added++;
	TAILQ_INIT(&widget->children);
	if (!enter_in_index(tree, widget)) {
		account_free(tree->account, widget);
		return NULL;
	}
	TAILQ_INSERT_TAIL(siblings_of(tree, widget), widget, siblings);
	tree->count++;
	return widget;
}

static void delete_all(struct widget_tree *tree, struct widget_list *list)
{
	while (!TAILQ_EMPTY(list))
		widget_delete(tree, TAILQ_FIRST(list));
}

void widget_delete(struct widget_tree *tree, struct widget *widget)
{
	delete_all(tree, &widget->children);
	drop_from_index(tree, widget);
	TAILQ_REMOVE(siblings_of(tree, widget), widget, siblings);
	tree->count--;
	label_clear(&widget->text, tree->account);
	account_free(tree->account, widget);
}

void widget_tree_clear(struct widget_tree *tree)
{
	delete_all(tree, &tree->top);
}

bool widget_value_is_empty(enum widget_type type, const struct widget_shape *shape,
			   struct label text)
{
	if (shape->left == 0 || shape->top == 0)
		return true;
	switch (type) {
	case WIDGET_STRING:
	case WIDGET_TITLE:
	case WIDGET_SCROLLER:
		return label_is_blank(text);
	case WIDGET_HBAR:
	case WIDGET_VBAR:
	case WIDGET_PBAR:
		return shape->value <= 0;
	case WIDGET_FRAME:
		return shape->height == 0;
	case WIDGET_NUM:
		return shape->value > BIG_COLON;
	default:
		return false;
	}
}

bool widget_set(struct widget_tree *tree, struct widget *widget, const struct widget_shape *shape,
		struct label text)
{
	struct scroll scroll = { 0 };

	if (widget->scroll.started && widget->shape.direction == shape->direction) {
		scroll = widget->scroll;
		scroll_follow_edit(&scroll, widget->text, text, shape->direction == 'v');
	}
	if (!label_assign(&widget->text, text, tree->account))
		return false;
	widget->shape = *shape;
	widget->scroll = scroll;
	widget->fingerprint = 0;
	return true;
}

uint32_t widget_fingerprint(struct widget *widget)
{
	struct label text = widget->text;
	uint32_t hash;

	if (widget->fingerprint)
		return widget->fingerprint;
	hash = hash_bytes(HASH_START, &widget->type, sizeof(widget->type));
	hash = hash_bytes(hash, &widget->shape, sizeof(widget->shape));
	hash = hash_bytes(hash, text.cells, text.length * sizeof(*text.cells));
	widget->fingerprint = widget_value_is_empty(widget->type, &widget->shape, text)
				      ? FINGERPRINT_EMPTY
				      : hash | 1;
	return widget->fingerprint;
}
