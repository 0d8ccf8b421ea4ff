/* number.c - numbers as the protocol has them, and as people write them. */
#include "base/text/number.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/text/scan.h"

#define SECONDS_MAX (INT64_C(10) * 366 * 24 * 60 * 60)

#define DIGITS "0123456789"

#define PLAIN_DIGITS_MAX 18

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

/* Reads digits with an optional fraction, as that many seconds. */
static bool scan_seconds(const char **text, bool takes_comma, nsec_t *span)
{
	const char *at = *text;
	bool has_digits = is_digit(*at);

	for (*span = 0; is_digit(*at); at++) {
		*span = *span * 10 + (*at - '0') * SECOND;
		if (*span > SECONDS_MAX * SECOND)
			return false;
	}
	/* 1,500 could as well be a whole number. */
	if (*at == '.' || (takes_comma && *at == ',' && strspn(at + 1, DIGITS) != 3)) {
		for (nsec_t weight = SECOND / 10; is_digit(*++at); weight /= 10) {
			*span += (*at - '0') * weight;
			has_digits = true;
		}
	}
	*text = at;
	return has_digits;
}

int number_seconds(const char *word, nsec_t *span)
{
	nsec_t parsed;

	if (!scan_seconds(&word, false, &parsed) || *word)
		return -EINVAL;
	*span = parsed;
	return 0;
}

int number_duration(const char *text, nsec_t *span)
{
	enum {
		MS = 1,
		S = 1000 * MS,
		M = 60 * S,
		H = 60 * M,
		D = 24 * H
	};
	static const struct text_choice units[] = {
		{ "ms", MS },	  { "s", S }, { "sec", S }, { "secs", S }, { "second", S },
		{ "seconds", S }, { "m", M }, { "min", M }, { "mins", M }, { "minute", M },
		{ "minutes", M }, { "h", H }, { "hr", H },  { "hrs", H },  { "hour", H },
		{ "hours", H },	  { "d", D }, { "day", D }, { "days", D }, { NULL },
	};
	nsec_t total = 0;
	bool first = true;

	do {
		const struct text_choice *unit;
		nsec_t count;

		if (!scan_seconds(&text, true, &count))
			return -EINVAL;
		unit = scan_choice(&text, units);
		/* Only a number that stands alone may lack its unit: 1h30 is not 3630 s. */
		if (unit ? count / S > (SECONDS_MAX * SECOND - total) / unit->value
			 : !first || *text)
			return -EINVAL;
		total += unit ? count / S * unit->value : count;
		first = false;
		scan_blanks(&text);
	} while (*text);
	*span = total;
	return 0;
}

/* How many digits follow `mark` at the start of the text; 0 if the mark is not there. */
static size_t digits_after(const char *text, const char *mark)
{
	return strncmp(text, mark, strlen(mark)) == 0 ? strspn(text + strlen(mark), DIGITS) : 0;
}

/* The end of the digits if `separator` groups them, as in 1,234,567 or India's 12,34,567. */
static const char *end_of_groups(const char *digits, const char *separator)
{
	size_t size = strspn(digits, DIGITS);
	const char *at = digits + size;
	size_t groups = 0;

	if (size < 1 || size > 3 || *digits == '0')
		return NULL;
	while (size <= 2 && *separator == ',' && digits_after(at, separator) == 2)
		at += strlen(",00");
	for (; digits_after(at, separator) == 3; groups++)
		at += strlen(separator) + 3;
	return groups && !digits_after(at, separator) ? at : NULL;
}

/* The end of a number's whole part, or NULL if that depends on a mark that is unknown. */
static const char *end_of_whole_part(const char *digits, enum number_mark mark)
{
	static const char *const separators[] = {
		",", ".", " ", "\u00a0", "\u2009", "\u202f", "'", "\u2019", "_",
	};
	const char *plain_end = digits + strspn(digits, DIGITS);
	const char *end = NULL;

	for (size_t i = 0; !end && i < ARRAY_SIZE(separators); i++)
		end = end_of_groups(digits, separators[i]);
	if (!end || (*plain_end == ',' && mark == NUMBER_MARK_COMMA) ||
	    (*plain_end == '.' && mark == NUMBER_MARK_POINT))
		return plain_end;
	/* One group, and no fraction after it that would show which mark is which. */
	if (mark == NUMBER_MARK_UNKNOWN && end == plain_end + strlen(",000") &&
	    !digits_after(end, ".") && !digits_after(end, ",") && strchr(",.", *plain_end))
		return *plain_end == '.' ? plain_end : NULL;
	return end;
}

int number_read(const char *text, enum number_mark mark, double *number, const char **end)
{
	/* The number as strtod() takes it. No program here sets LC_NUMERIC. */
	char plain[128];
	size_t length = 0;
	const char *rest;
	char *plain_end;
	double parsed;
	bool negative;

	scan_blanks(&text);
	negative =
		scan_word(&text, "-") || scan_word(&text, "\u2212") || scan_word(&text, "\u2013");
	text += !negative && *text == '+';
	if (!is_digit(*text) && !digits_after(text, ".") && !digits_after(text, ","))
		return -EINVAL;
	rest = end_of_whole_part(text, mark);
	if (!rest)
		return -EDOM;
	if (rest - text >= (ptrdiff_t)sizeof(plain) / 2)
		return -EINVAL;
	for (; text < rest; text++)
		if (is_digit(*text))
			plain[length++] = *text;
	snprintf(plain + length, sizeof(plain) - length, "%s", rest);

	if (mark != NUMBER_MARK_POINT && digits_after(rest, ",")) {
		const char *after = rest + 1 + digits_after(rest, ",");

		/* A list with commas, such as 21,5,40 or 3,21.5. */
		if (mark == NUMBER_MARK_UNKNOWN &&
		    (digits_after(after, ",") || digits_after(after, ".")))
			return -EDOM;
		plain[length] = '.';
	}
	parsed = strtod(plain, &plain_end);
	if (plain_end == plain || !isfinite(parsed))
		return -EINVAL;
	*number = negative ? -parsed : parsed;
	*end = rest + (plain_end - (plain + length));
	return 0;
}

void number_write(char text[NUMBER_WRITTEN_SIZE], double number, int digits)
{
	const char *mark;
	int exponent, length;

	snprintf(text, NUMBER_WRITTEN_SIZE, "%.*e", digits - 1, number);
	mark = strchr(text, 'e');
	exponent = mark ? number_loose(mark + 1) : INT_MAX;
	if (exponent < -PLAIN_DIGITS_MAX || exponent >= PLAIN_DIGITS_MAX) {
		snprintf(text, NUMBER_WRITTEN_SIZE, "%.*g", digits, number);
		return;
	}
	/* Adding 0 turns -0 into 0. */
	length = snprintf(text, NUMBER_WRITTEN_SIZE, "%.*f", MAX(digits - 1 - exponent, 0),
			  number + 0.0);
	while (strchr(text, '.') && strchr("0.", text[length - 1]))
		text[--length] = '\0';
}
