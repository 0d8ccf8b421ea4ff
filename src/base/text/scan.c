/* scan.c - steps through text that a person typed, or pasted from a word processor. */
#include "base/text/scan.h"

#include <ctype.h>
#include <string.h>

#define DIGITS_MAX 9
#define BLANKS	   " \t\n"

static bool take(const char **text, const char *prefix)
{
	if (strncasecmp(*text, prefix, strlen(prefix)) != 0)
		return false;
	*text += strlen(prefix);
	return true;
}

void scan_blanks(const char **text)
{
	do
		*text += strspn(*text, " \t\n\v\f\r");
	while (take(text, "\u00a0") || take(text, "\u2009") || take(text, "\u202f"));
}

bool scan_word(const char **text, const char *word)
{
	const char *rest = *text;

	scan_blanks(&rest);
	if (!take(&rest, word) ||
	    (isalpha((unsigned char)rest[-1]) && isalpha((unsigned char)rest[0])))
		return false;
	*text = rest;
	return true;
}

const struct text_choice *scan_choice(const char **text, const struct text_choice *choices)
{
	while (choices->name && !scan_word(text, choices->name))
		choices++;
	return choices->name ? choices : NULL;
}

int scan_abbreviation(const char **text, const char *const *names, int count, size_t shortest)
{
	const char *word = *text;
	size_t length = 0;

	scan_blanks(&word);
	while (isalpha((unsigned char)word[length]))
		length++;
	for (int i = 0; length >= shortest && i < count; i++) {
		if (strncasecmp(word, names[i], length) == 0) {
			*text = word + length + (word[length] == '.' && word[length + 1] != '.');
			return i;
		}
	}
	return -1;
}

int scan_digits(const char **text, int *value)
{
	int count = 0;

	for (*value = 0; count < DIGITS_MAX && isdigit((unsigned char)**text); count++)
		*value = *value * 10 + (*(*text)++ - '0');
	return count;
}

bool scan_range_mark(const char **text)
{
	static const struct text_choice marks[] = {
		{ "--" },     { "-" },	    { "\u2010" },  { "\u2011" }, { "\u2012" },
		{ "\u2013" }, { "\u2014" }, { "\u2212" },  { ".." },	 { "to" },
		{ "until" },  { "till" },   { "through" }, { "thru" },	 { NULL },
	};

	return scan_choice(text, marks);
}

bool scan_next_item(const char **text)
{
	static const struct text_choice marks[] = {
		{ "," }, { ";" }, { "/" }, { "&" }, { "+" }, { "and" }, { NULL },
	};

	while (scan_choice(text, marks))
		continue;
	scan_blanks(text);
	return **text;
}

char *trim_blanks(char *text)
{
	size_t length = strlen(text);

	while (length > 0 && strchr(BLANKS, text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, BLANKS);
}
