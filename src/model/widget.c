/* widget.c - the widgets of one screen. */
#include "model/widget.h"

#include <ctype.h>
#include <string.h>

#include "base/hash.h"

/* A tree keeps the newest spares: one for each of its widgets, and so many more. */
#define SPARES_EXTRA 32

struct widget_spare {
	struct widget_spare *older;
	enum widget_type type;
	int col, row;
	struct scroll scroll;
};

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

static void drop_spare(struct widget_tree *tree, struct widget_spare **link)
{
	struct widget_spare *spare = *link;

	*link = spare->older;
	account_free(tree->account, spare);
}

static bool has_place(const struct scroll *scroll)
{
	return scroll->state != SCROLL_STATE_NEW;
}

/* If this is refused, a text starts from its beginning. */
static void add_spare(struct widget_tree *tree, struct widget_spare value)
{
	struct widget_spare *spare =
		has_place(&value.scroll) ? account_alloc(tree->account, sizeof(*spare)) : NULL;

	if (!spare)
		return;
	*spare = value;
	spare->older = tree->spares;
	tree->spares = spare;
	for (size_t count = 1; spare->older;) {
		const struct widget_spare *older = spare->older;

		if ((older->col == value.col && older->row == value.row &&
		     older->type == value.type) ||
		    ++count > tree->count + SPARES_EXTRA)
			drop_spare(tree, &spare->older);
		else
			spare = spare->older;
	}
}

static struct widget_spare spare_of(const struct widget *widget)
{
	return (struct widget_spare){ NULL, widget->type, widget->shape.left, widget->shape.top,
				      widget->scroll };
}

/*
 * By its letters or else its row; not by id, since some clients make up a new one each time.
 * One that was scrolling in `old_row` takes only that of the same letters in another row.
 */
static void find_scroll(struct widget_tree *tree, struct widget *widget, int old_row)
{
	struct scroll *scroll = &widget->scroll;
	uint32_t letters = widget_hashes(widget).letters;
	struct widget_spare **best = NULL;
	int best_score = has_place(scroll);

	for (struct widget_spare **link = &tree->spares; *link; link = &(*link)->older) {
		const struct widget_spare *spare = *link;
		int score = 2 * (spare->scroll.text.letters == letters) +
			    (spare->row == widget->shape.top);

		if (score > best_score && spare->type == widget->type &&
		    !(has_place(scroll) && spare->row == old_row)) {
			best = link;
			best_score = score;
		}
	}
	if (best) {
		*scroll = (*best)->scroll;
		if ((*best)->row != widget->shape.top)
			scroll_change_row(scroll);
		if (scroll->text.letters == letters)
			drop_spare(tree, best);
	}
}

void widget_tree_take_scrolls(struct widget_tree *tree, const struct widget_tree *from)
{
	for (const struct widget_spare *spare = from->spares; spare; spare = spare->older)
		add_spare(tree, *spare);
	for (struct widget *widget = NULL; (widget = widget_next(from, widget));)
		add_spare(tree, spare_of(widget));
	for (struct widget *widget = NULL; (widget = widget_next(tree, widget));)
		find_scroll(tree, widget, widget->shape.top);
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
	add_spare(tree, spare_of(widget));
	account_free(tree->account, widget);
}

void widget_tree_empty(struct widget_tree *tree)
{
	delete_all(tree, &tree->top);
}

void widget_tree_clear(struct widget_tree *tree)
{
	widget_tree_empty(tree);
	while (tree->spares)
		drop_spare(tree, &tree->spares);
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
	struct widget_spare before = spare_of(widget);
	struct widget *other;

	if (!label_assign(&widget->text, text, tree->account))
		return false;
	widget->shape = *shape;
	widget->hashes = (struct scroll_text){ 0 };
	if ((!tree->spares && !has_place(&before.scroll)) ||
	    widget_hashes(widget).all == WIDGET_HASH_EMPTY ||
	    widget->hashes.letters == before.scroll.text.letters)
		return true;

	/* The rows of a log are set one by one, so the text may still be in its old row too. */
	if (has_place(&before.scroll))
		TAILQ_FOREACH (other, siblings_of(tree, widget), siblings)
			if (other->scroll.text.letters == widget->hashes.letters)
				add_spare(tree, spare_of(other));
	find_scroll(tree, widget, before.row);
	add_spare(tree, before);
	return true;
}

struct scroll_text widget_hashes(struct widget *widget)
{
	struct label text = widget->text;
	uint32_t all, letters;

	if (widget->hashes.all)
		return widget->hashes;
	all = hash_bytes(HASH_START, &widget->type, sizeof(widget->type));
	all = hash_bytes(all, &widget->shape, sizeof(widget->shape));
	all = hash_bytes(all, text.cells, text.length * sizeof(*text.cells)) | 1;
	if (widget_value_is_empty(widget->type, &widget->shape, text))
		all = WIDGET_HASH_EMPTY;

	letters = hash_bytes(HASH_START, &widget->shape.direction, sizeof(int));
	for (size_t i = 0; i < text.length; i++)
		if (text.cells[i] > 0x7f || isalpha((int)text.cells[i]))
			letters = hash_bytes(letters, &text.cells[i], sizeof(*text.cells));
	return widget->hashes = (struct scroll_text){ all, letters };
}
