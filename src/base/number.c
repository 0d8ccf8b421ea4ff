/* number.c - the number forms of the protocol and the config files. */
#include "base/number.h"

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

#define SECONDS_MAX (INT64_C(10) * 366 * 24 * 60 * 60)

static bool is_digit(char character)
{
	return character >= '0' && character <= '9';
}

int number_strict(const char *word, int64_t *value)
{
	char *end;
	long long parsed;

	errno = 0;
	parsed = strtoll(word, &end, 0);
	if (errno == ERANGE)
		return -ERANGE;
	if (end == word || *end)
		return -EINVAL;
	*value = parsed;
	return 0;
}

/* Not strtol(), which is several times slower, on the path of every widget_set. */
int number_loose(const char *word)
{
	int64_t value = 0;
	bool negative;

	while (*word == ' ' || (*word >= '\t' && *word <= '\r'))
		word++;
	negative = *word == '-';
	if (negative || *word == '+')
		word++;
	for (; is_digit(*word) && value < INT_MAX; word++)
		value = value * 10 + (*word - '0');
	if (value > INT_MAX)
		value = INT_MAX;
	return (int)(negative ? -value : value);
}

/* Not strtod(), whose decimal point follows the locale. */
int number_seconds(const char *word, nsec_t *span)
{
	int64_t seconds = 0;
	nsec_t fraction = 0;
	bool has_digits = is_digit(*word);

	for (; is_digit(*word); word++) {
		seconds = seconds * 10 + (*word - '0');
		if (seconds > SECONDS_MAX)
			return -EINVAL;
	}
	if (*word == '.') {
		for (nsec_t weight = SECOND / 10; is_digit(*++word); weight /= 10) {
			fraction += (*word - '0') * weight;
			has_digits = true;
		}
	}
	if (!has_digits || *word)
		return -EINVAL;
	*span = seconds * SECOND + fraction;
	return 0;
}
