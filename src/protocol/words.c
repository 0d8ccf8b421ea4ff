/* words.c - splits a line into words. */
#include "protocol/words.h"

struct splitter {
	struct words *words;
	const char *from, *end;
	char *to;
};

static bool is_blank(char character)
{
	return character == ' ' || character == '\t';
}

static bool copy_escaped(struct splitter *splitter)
{
	struct words *words = splitter->words;
	char character;

	if (splitter->from == splitter->end)
		return false;
	character = *splitter->from++;
	if (character == 'n')
		character = '\n';
	else if (character == 'r')
		character = '\r';
	else if (character == 't')
		character = '\t';
	else if (character == 'g')
		words->marks[words->mark_count++] = (uint16_t)(splitter->to - words->text);
	*splitter->to++ = character;
	return true;
}

/* A quote may open in mid-word, but its closing always ends the word. */
static bool copy_word(struct splitter *splitter)
{
	char closer = '\0';

	while (splitter->from < splitter->end) {
		char character = *splitter->from++;

		if (closer ? character == closer : is_blank(character))
			return true;
		if (character == '\\') {
			if (!copy_escaped(splitter))
				return false;
		} else if (!closer && (character == '"' || character == '{')) {
			closer = character == '"' ? '"' : '}';
		} else {
			*splitter->to++ = character;
		}
	}
	return !closer;
}

bool words_split(struct words *words, const char *line, size_t length)
{
	struct splitter splitter = { words, line, line + length, words->text };

	words->count = 0;
	words->mark_count = 0;
	for (;;) {
		while (splitter.from < splitter.end && is_blank(*splitter.from))
			splitter.from++;
		if (splitter.from == splitter.end)
			return true;
		if (words->count == WORDS_MAX)
			return false;
		words->word[words->count++] = splitter.to;
		if (!copy_word(&splitter))
			return false;
		*splitter.to++ = '\0';
	}
}
