/* comma_list.c - config values that are lists with commas. */
#include "drivers/input/comma_list.h"

#include <stdio.h>
#include <string.h>

#include "base/text/number.h"

#define BLANKS " \t"

/* Key names go into protocol lines, so a word also ends at any control character. */
static size_t word_length(const char *text)
{
	size_t length = 0;

	while ((unsigned char)text[length] > ' ' && text[length] != ',')
		length++;
	return length;
}

bool comma_list_split(struct comma_list *fields, const char *value)
{
	fields->count = 0;
	do {
		size_t length;

		value += strspn(value, BLANKS);
		length = word_length(value);
		if (length == 0 || length >= COMMA_LIST_FIELD_SIZE ||
		    fields->count == COMMA_LIST_MAX)
			return false;
		snprintf(fields->text[fields->count++], COMMA_LIST_FIELD_SIZE, "%.*s", (int)length,
			 value);
		value += length + strspn(value + length, BLANKS);
	} while (*value++ == ',');
	return value[-1] == '\0';
}

bool comma_list_number(const struct comma_list *fields, size_t index, unsigned max,
		       unsigned *number)
{
	int64_t value;

	if (number_strict(fields->text[index], &value) < 0 || value < 0 || value > max)
		return false;
	*number = (unsigned)value;
	return true;
}
