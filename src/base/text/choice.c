/* choice.c - words that stand for values. */
#include "base/text/choice.h"

#include <string.h>

const struct choice *choice_find(const struct choice *choices, const char *name)
{
	for (; choices->name; choices++)
		if (strcasecmp(choices->name, name) == 0)
			return choices;
	return NULL;
}

const char *choice_name(const struct choice *choices, int value)
{
	while (choices->name && choices->value != value)
		choices++;
	return choices->name;
}

bool choice_parse_bool(const char *word, bool *value)
{
	static const struct choice spellings[] = {
		{ "yes", 1 }, { "y", 1 },   { "on", 1 },    { "true", 1 }, { "1", 1 }, { "no", 0 },
		{ "n", 0 },   { "off", 0 }, { "false", 0 }, { "0", 0 },	   { NULL },
	};
	const struct choice *found = choice_find(spellings, word);

	if (found)
		*value = found->value;
	return found;
}
