/* editor.h - edits a number, a word or an address with as few as three keys. */
#pragma once

#include "menu/item.h"

#define EDITOR_SIZE 8192

/* Works on a copy of the value, which reaches the item only when it is confirmed. */
struct editor {
	struct item *item;
	struct text_decoder decoder;
	size_t position; /* of the cursor, in letters */
	/* The letter at the cursor is set to the blank, which would end the text there. */
	bool blanked;
	bool turned;	   /* the letter at the cursor was just chosen, so a password shows it */
	const char *error; /* why the last confirmation failed, or NULL */
	char text[EDITOR_SIZE];
};

enum edit_result {
	EDIT_GOES_ON,
	EDIT_ABANDONED,
	EDIT_CONFIRMED,
};

/* Starts over on a numeric, alpha or ip item. */
void editor_start(struct editor *editor, struct item *item, struct text_decoder setting);

/* Without a key to move right, Enter does that, and confirms only at the end. */
enum edit_result editor_press(struct editor *editor, enum menu_key key, bool has_right_key);

/* Types the name of a key, if it is one letter that is allowed at the cursor. */
void editor_type(struct editor *editor, const char *key);

/* What differs between kinds of value. */
struct editor_ops {
	void (*load)(struct editor *editor);
	void (*turn)(struct editor *editor, bool up);
	/* Returns false if the letter is not allowed. */
	bool (*put)(struct editor *editor, const char *letter);
	/* Returns false if the cursor can go no further. */
	bool (*move)(struct editor *editor, bool right);
	/* Stores the value in the item. Returns why that cannot be, or NULL. */
	const char *(*store)(struct editor *editor);
};

extern const struct editor_ops number_editor, word_editor, address_editor;
