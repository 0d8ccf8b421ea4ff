/* widget.h - the widgets of one screen: a tree in drawing order, with an index by id. */
#pragma once

#include <sys/queue.h>

#include "model/index.h"
#include "model/label.h"
#include "model/scroll.h"

#define FRAME_DEPTH_MAX 16

/* The highest value of a `num`; any above it is blank. */
#define BIG_COLON 10

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
	WIDGET_NUM,
	WIDGET_TYPES,
};

/* What widget_set gives, text aside. All ints, so that it compares as memory. */
struct widget_shape {
	int left, top;	   /* from 1, within its frame; left is 0 until it has been set */
	int right, bottom; /* scroller, frame */
	int width;	   /* frame: of its contents; pbar: in cells */
	int height;	   /* frame: of its contents */
	int direction;	   /* 'h', 'v', 'm' or 'p' */
	int speed;
	/* hbar, vbar: pixels; pbar: thousandths; num: the digit; icon: an enum icon, or -1 */
	int value;
	int split; /* pbar: the text is both labels, and the second starts here */
};

TAILQ_HEAD(widget_list, widget);

struct widget {
	char *id;
	enum widget_type type;
	struct widget_shape shape;
	struct label text;
	struct scroll scroll;
	struct scroll_text hashes; /* see widget_hashes(); zero until that is called */

	struct widget *frame; /* NULL at the top */
	struct widget_list children;
	TAILQ_ENTRY(widget) siblings;
	uint64_t serial;	     /* rises with each widget added */
	struct widget *next_same_id; /* the next with the same id, in drawing order */
};

struct widget_tree {
	struct widget_list top;
	struct index by_id; /* the first of each id */
	size_t count;
	uint64_t ever_added;
	struct widget_spare *spares; /* how far the text that was last at each place had got */
	struct account *account;
};

void widget_tree_init(struct widget_tree *tree, struct account *account);
void widget_tree_clear(struct widget_tree *tree);

/* Deletes the widgets, but keeps their scroll positions. */
void widget_tree_empty(struct widget_tree *tree);

/* Lets the tree's widgets, now or later, scroll on from where the other's have got to. */
void widget_tree_take_scrolls(struct widget_tree *tree, const struct widget_tree *from);

/* Ids need not be unique: this is the first in drawing order, or NULL. */
struct widget *widget_find(const struct widget_tree *tree, const char *id);

/* Walks the tree in drawing order: the first widget for NULL, and NULL after the last. */
struct widget *widget_next(const struct widget_tree *tree, const struct widget *widget);

/* Adds an unset widget above the others of its frame, which may be NULL. NULL if refused. */
struct widget *widget_add(struct widget_tree *tree, struct widget *frame, const char *id,
			  enum widget_type type, int limit);

/* Takes a frame's children with it. */
void widget_delete(struct widget_tree *tree, struct widget *widget);

/* Whether a widget with this value shows nothing: it is unset, hidden, blank or a bar at zero. */
bool widget_value_is_empty(enum widget_type type, const struct widget_shape *shape,
			   struct label text);

/*
 * A text that comes from another row brings its scroll position, and one that takes a
 * deleted widget's row goes on from there. Returns false, changing nothing, if refused.
 */
bool widget_set(struct widget_tree *tree, struct widget *widget, const struct widget_shape *shape,
		struct label text);

/* The hash `all` of every widget whose value is empty. */
#define WIDGET_HASH_EMPTY 2

/* `all` is equal for widgets of the same type and value, whatever their ids, and never 0. */
struct scroll_text widget_hashes(struct widget *widget);
