/* column.c - cuts a column out of a row of a table, or of CSV. */
#include "clients/glyphkiosk/data/column.h"

#include <ctype.h>
#include <string.h>

#include "base/text/encoding.h"

/* The quote that closes the one at `open`, past any that are doubled; or NULL. */
static const char *closing_quote(const char *open, const char *end)
{
	const char *quote = open + 1;

	while ((quote = memchr(quote, '"', (size_t)(end - quote))) && quote + 1 < end &&
	       quote[1] == '"')
		quote += 2;
	return quote;
}

/* Quotes protect the separator, but one after a letter or a digit opens nothing: 27" is inches. */
static const char *end_of_csv_column(const char *start, const char *end, char separator)
{
	const char *at;

	for (at = start; at < end && *at != separator && *at != '\n'; at++) {
		bool opens = *at == '"' && (at == start || !isalnum((unsigned char)at[-1]));
		const char *close = opens ? closing_quote(at, end) : NULL;

		if (close)
			at = close;
	}
	return at;
}

static const char *end_of_word(const char *at, const char *end)
{
	while (at < end && !isspace((unsigned char)*at))
		at++;
	return at;
}

bool column_find(const char *text, size_t length, char separator, int number, struct column *column)
{
	const char *limit = text + length;
	const char *end;

	for (;; text = end + 1) {
		while (text < limit &&
		       (*text == ' ' || (!separator && isspace((unsigned char)*text))))
			text++;
		end = separator ? end_of_csv_column(text, limit, separator)
				: end_of_word(text, limit);
		if (--number == 0)
			break;
		if (end == limit)
			return false;
	}
	while (end > text && end[-1] == ' ')
		end--;
	*column = (struct column){ text, (size_t)(end - text) };
	if (separator && column->length >= 2 && *text == '"' && end[-1] == '"')
		*column = (struct column){ text + 1, column->length - 2, true };
	return true;
}

void column_unescape(struct column *column, char *buffer, size_t size)
{
	const char *end = column->text + column->length;
	size_t length = 0;

	if (!column->is_quoted || !memmem(column->text, column->length, "\"\"", 2))
		return;
	for (const char *at = column->text; at < end && length < size; at++) {
		buffer[length++] = *at;
		at += *at == '"' && at + 1 < end && at[1] == '"';
	}
	*column = (struct column){ buffer, encoding_whole_length(buffer, length) };
}
