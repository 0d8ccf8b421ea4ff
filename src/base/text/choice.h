/* choice.h - words that stand for values. */
#pragma once

#include <stdbool.h>

/* A list of these ends with a NULL name. The first name for a value is the one printed. */
struct text_choice {
	const char *name;
	int value;
};

/* Reads 1, true, y, yes, on and their opposites. Returns false for any other word. */
bool text_choice_bool(const char *word, bool *value);

/* The choice with that name, in any letter case, or NULL. */
const struct text_choice *text_choice_find(const struct text_choice *choices, const char *name);

/* The first name for a value, or NULL. */
const char *text_choice_name(const struct text_choice *choices, int value);
