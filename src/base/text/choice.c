/* choice.c - words that stand for values. */
#include "base/text/choice.h"

#include <string.h>

const struct text_choice *text_choice_find(const struct text_choice *choices, const char *name)
{
	for (; choices->name; choices++)
		if (strcasecmp(choices->name, name) == 0)
			return choices;
	return NULL;
}

const char *text_choice_name(const struct text_choice *choices, int value)
{
	while (choices->name && choices->value != value)
		choices++;
	return choices->name;
}

bool text_choice_bool(const char *word, bool *value)
{
	static const struct text_choice spellings[] = {
		{ "yes", 1 }, { "y", 1 },   { "on", 1 },    { "true", 1 }, { "1", 1 }, { "no", 0 },
		{ "n", 0 },   { "off", 0 }, { "false", 0 }, { "0", 0 },	   { NULL },
	};
	const struct text_choice *found = text_choice_find(spellings, word);

	if (found)
		*value = found->value;
	return found;
}
