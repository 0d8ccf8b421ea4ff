/* item.h - menu items, and the trees in which the server and each client hold theirs. */
#pragma once

#include "model/client.h"

#define MENU_DEPTH_MAX 32

/* What -prev and -next may name in place of an item. */
#define LINK_QUIT  "_quit_"
#define LINK_CLOSE "_close_"
#define LINK_NONE  "_none_"

/* Stands between the strings of a ring. No text decodes to it. */
#define RING_SEPARATOR 0

enum item_type {
	ITEM_MENU,
	ITEM_ACTION,
	ITEM_CHECKBOX,
	ITEM_RING,
	ITEM_SLIDER,
	ITEM_NUMERIC,
	ITEM_ALPHA,
	ITEM_IP,
	ITEM_TYPES,
};

extern const char *const item_type_names[ITEM_TYPES];

/* A checkbox's values, by their number. */
extern const char *const checkbox_names[3];

TAILQ_HEAD(item_list, item);

/* Labels and strings are owned, and charged to the tree's account. A NULL string is unset. */
struct item {
	char *id;
	enum item_type type;
	struct item_tree *tree;
	struct item *parent;
	struct item_list children;
	TAILQ_ENTRY(item) siblings;

	struct label text;
	bool hidden;
	char *prev, *next;

	int value;			 /* checkbox, ring, slider, numeric */
	int min, max;			 /* slider, numeric; alpha: of the length */
	int step;			 /* slider */
	struct label min_text, max_text; /* slider */
	bool allow_gray;		 /* checkbox */
	struct label strings;		 /* ring */
	char *string; /* alpha, ip: the value, in the bytes that the client sent */
	bool v6;      /* ip */
	bool allow_caps, allow_noncaps, allow_numbers; /* alpha */
	char *allowed_extra;			       /* alpha */
	struct label password_char;		       /* alpha */
};

struct item_tree {
	struct item *root;
	struct client *owner; /* NULL for the server's */
	struct account *account;
	struct index by_id;
	size_t count;
};

/*
 * Adds an item with its type's defaults. The id must be new to the tree; the
 * parent may be in another tree, or NULL. Returns NULL if refused.
 */
struct item *item_add(struct item_tree *tree, struct item *parent, const char *id,
		      enum item_type type, int limit);

/* Takes its children with it. */
void item_delete(struct item *item);

/* Sets the label from a plain string. Returns false if refused. */
bool item_set_text(struct item *item, const char *text, struct text_decoder decoder);

/* Whether `item`, which may be NULL, is `ancestor` or lies anywhere below it. */
bool item_is_within(const struct item *item, const struct item *ancestor);

/* Whether it has a screen of its own: a list or an editor. */
bool item_can_open(const struct item *item);

/* Whether its value is edited a letter at a time. */
bool item_has_editor(const struct item *item);

/* The next or previous entry of a list that is not hidden, or NULL. From NULL, starts at an end. */
struct item *item_shown_after(const struct item *list, const struct item *entry, bool forward);

/* Brings the value back within the limits that its type enforces. */
void item_clamp(struct item *item, struct text_decoder decoder);

/* Moves a checkbox, ring or slider one step. Only a slider can be kept from wrapping. */
void item_step(struct item *item, bool forward, bool wrap);

/* The string that a ring shows. */
struct label item_ring_string(const struct item *item);
