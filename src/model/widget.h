/* widget.h - the widgets of one screen: a tree in drawing order, with an index by id. */
#pragma once

#include <sys/queue.h>

#include "model/index.h"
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
	int direction;	   /* 'h', 'v' or 'm' */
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
	uint32_t fingerprint; /* see widget_fingerprint(); 0 until that is called */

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
	struct account *account;
};

void widget_tree_init(struct widget_tree *tree, struct account *account);
void widget_tree_clear(struct widget_tree *tree);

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

/* An edited text keeps its scroll position. Returns false, changing nothing, if refused. */
bool widget_set(struct widget_tree *tree, struct widget *widget, const struct widget_shape *shape,
		struct label text);

/* That of every widget whose value is empty. */
#define FINGERPRINT_EMPTY 2

/* Equal for widgets of the same type and value, whatever their ids. Never 0. */
uint32_t widget_fingerprint(struct widget *widget);
